<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T17:12:02.550033+00:00 by Eclipse SUMO libsumo 1.28.0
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

<tripinfos xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/tripinfo_file.xsd">
    <tripinfo id="EC_CW.0" depart="1.00" departLane="EC_1" departPos="5.10" departSpeed="14.11" departDelay="0.98" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="9.00" routeLength="107.60" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.37" rerouteNo="0" devices="tripinfo_EC_CW.0 routing_EC_CW.0" vType="DEFAULT_VEHTYPE" speedFactor="1.02" vaporized="end"/>
    <tripinfo id="NC_CE.0" depart="1.00" departLane="NC_2" departPos="5.10" departSpeed="13.10" departDelay="0.94" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="9.00" routeLength="100.87" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.30" rerouteNo="0" devices="tripinfo_NC_CE.0 routing_NC_CE.0" vType="DEFAULT_VEHTYPE" speedFactor="0.94" vaporized="end"/>
    <tripinfo id="SC_CN.0" depart="2.00" departLane="SC_1" departPos="5.10" departSpeed="12.77" departDelay="0.74" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="8.00" routeLength="84.12" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.41" rerouteNo="0" devices="tripinfo_SC_CN.0 routing_SC_CN.0" vType="DEFAULT_VEHTYPE" speedFactor="0.92" vaporized="end"/>
    <tripinfo id="NC_CS.0" depart="6.00" departLane="NC_1" departPos="5.10" departSpeed="12.22" departDelay="0.10" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="4.00" routeLength="34.86" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.15" rerouteNo="0" devices="tripinfo_NC_CS.0 routing_NC_CS.0" vType="DEFAULT_VEHTYPE" speedFactor="0.88" vaporized="end"/>
    <tripinfo id="WC_CE.0" depart="7.00" departLane="WC_1" departPos="5.10" departSpeed="12.24" departDelay="0.00" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="3.00" routeLength="23.76" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.06" rerouteNo="0" devices="tripinfo_WC_CE.0 routing_WC_CE.0" vType="DEFAULT_VEHTYPE" speedFactor="0.88" vaporized="end"/>
</tripinfos>
