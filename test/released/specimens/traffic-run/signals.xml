<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T17:11:47.111740+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="/old/specimens/traffic-run/built-in/scenario/network.net.xml"/>
        <route-files value="/old/specimens/traffic-run/built-in/scenario/arterial.rou.xml"/>
        <additional-files value="/old/scratch/fuzzy_mpc.add.xml"/>
    </input>

    <output>
        <tripinfo-output value="/old/specimens/traffic-run/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
    </output>

    <time>
        <end value="100.0"/>
    </time>

    <processing>
        <time-to-teleport value="-1"/>
    </processing>

    <report>
        <no-warnings value="true"/>
        <error-log value="/old/specimens/traffic-run/sumo.log"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <random value="false"/>
        <seed value="3"/>
    </random_number>

</libsumoConfiguration>
-->

<tlsStates xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/tlsstates_file.xsd">
    <tlsState time="0.00" id="L" programID="online" phase="0" state="GGgrrrGGgrrr"/>
    <tlsState time="0.00" id="R" programID="online" phase="0" state="GGgrrrGGgrrr"/>
    <tlsState time="8.00" id="L" programID="online" phase="0" state="yyyrrryyyrrr"/>
    <tlsState time="8.00" id="R" programID="online" phase="0" state="yyyrrryyyrrr"/>
    <tlsState time="11.00" id="L" programID="online" phase="0" state="rrrGGgrrrGGg"/>
    <tlsState time="11.00" id="R" programID="online" phase="0" state="rrrGGgrrrGGg"/>
    <tlsState time="22.00" id="R" programID="online" phase="0" state="rrryyyrrryyy"/>
    <tlsState time="24.00" id="L" programID="online" phase="0" state="rrryyyrrryyy"/>
    <tlsState time="25.00" id="R" programID="online" phase="0" state="GGgrrrGGgrrr"/>
    <tlsState time="27.00" id="L" programID="online" phase="0" state="GGgrrrGGgrrr"/>
    <tlsState time="34.00" id="L" programID="online" phase="0" state="yyyrrryyyrrr"/>
    <tlsState time="37.00" id="L" programID="online" phase="0" state="rrrGGgrrrGGg"/>
    <tlsState time="39.00" id="R" programID="online" phase="0" state="yyyrrryyyrrr"/>
    <tlsState time="42.00" id="R" programID="online" phase="0" state="rrrGGgrrrGGg"/>
    <tlsState time="46.00" id="L" programID="online" phase="0" state="rrryyyrrryyy"/>
    <tlsState time="49.00" id="L" programID="online" phase="0" state="GGgrrrGGgrrr"/>
    <tlsState time="52.00" id="R" programID="online" phase="0" state="rrryyyrrryyy"/>
    <tlsState time="54.00" id="L" programID="online" phase="0" state="yyyrrryyyrrr"/>
    <tlsState time="55.00" id="R" programID="online" phase="0" state="GGgrrrGGgrrr"/>
    <tlsState time="57.00" id="L" programID="online" phase="0" state="rrrGGgrrrGGg"/>
    <tlsState time="68.00" id="R" programID="online" phase="0" state="yyyrrryyyrrr"/>
    <tlsState time="71.00" id="R" programID="online" phase="0" state="rrrGGgrrrGGg"/>
    <tlsState time="73.00" id="L" programID="online" phase="0" state="rrryyyrrryyy"/>
    <tlsState time="76.00" id="L" programID="online" phase="0" state="GGgrrrGGgrrr"/>
    <tlsState time="78.00" id="R" programID="online" phase="0" state="rrryyyrrryyy"/>
    <tlsState time="81.00" id="R" programID="online" phase="0" state="GGgrrrGGgrrr"/>
    <tlsState time="85.00" id="L" programID="online" phase="0" state="yyyrrryyyrrr"/>
    <tlsState time="88.00" id="L" programID="online" phase="0" state="rrrGGgrrrGGg"/>
    <tlsState time="89.00" id="R" programID="online" phase="0" state="yyyrrryyyrrr"/>
    <tlsState time="92.00" id="R" programID="online" phase="0" state="rrrGGgrrrGGg"/>
</tlsStates>
