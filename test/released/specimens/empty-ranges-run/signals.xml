<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T17:12:02.551229+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="/old/specimens/inputs/town.net.xml"/>
        <route-files value="/old/specimens/inputs/town.rou.xml"/>
        <additional-files value="/old/scratch/fuzzy_mpc.add.xml"/>
    </input>

    <output>
        <tripinfo-output value="/old/specimens/empty-ranges-run/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
    </output>

    <time>
        <end value="10.0"/>
    </time>

    <processing>
        <time-to-teleport value="-1"/>
    </processing>

    <report>
        <no-warnings value="true"/>
        <error-log value="/old/specimens/empty-ranges-run/sumo.log"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <random value="false"/>
        <seed value="1"/>
    </random_number>

</libsumoConfiguration>
-->

<tlsStates xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/tlsstates_file.xsd">
    <tlsState time="0.00" id="C" programID="online" phase="0" state="GGgGrrGGgGrr"/>
</tlsStates>
