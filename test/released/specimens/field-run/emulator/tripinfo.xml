<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T17:12:42.588351+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="/old/specimens/field-run/emulator/built-in/scenario/network.net.xml"/>
        <route-files value="/old/specimens/field-run/emulator/built-in/scenario/nema-corridor.rou.xml"/>
        <additional-files value="/old/scratch/fuzzy_mpc.add.xml"/>
    </input>

    <output>
        <tripinfo-output value="/old/specimens/field-run/emulator/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
    </output>

    <time>
        <end value="20.0"/>
    </time>

    <processing>
        <time-to-teleport value="-1"/>
    </processing>

    <report>
        <no-warnings value="true"/>
        <error-log value="/old/specimens/field-run/emulator/sumo.log"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <random value="false"/>
        <seed value="1"/>
    </random_number>

</libsumoConfiguration>
-->

<tripinfos xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/tripinfo_file.xsd">
    <tripinfo id="J1S_0.0" depart="1.00" departLane="J1S_1" departPos="5.10" departSpeed="15.91" departDelay="0.98" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="19.00" routeLength="275.94" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.65" rerouteNo="0" devices="tripinfo_J1S_0.0" vType="car" speedFactor="1.19" vaporized="end"/>
    <tripinfo id="J2S_0.0" depart="1.00" departLane="J2S_1" departPos="5.10" departSpeed="11.68" departDelay="0.37" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="19.00" routeLength="197.30" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="1.11" rerouteNo="0" devices="tripinfo_J2S_0.0" vType="car" speedFactor="0.87" vaporized="end"/>
    <tripinfo id="J3N_0.0" depart="1.00" departLane="J3N_1" departPos="5.10" departSpeed="12.59" departDelay="0.99" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="19.00" routeLength="216.52" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.80" rerouteNo="0" devices="tripinfo_J3N_0.0" vType="car" speedFactor="0.94" vaporized="end"/>
    <tripinfo id="J1N_0.0" depart="3.00" departLane="J1N_1" departPos="5.10" departSpeed="15.94" departDelay="0.05" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="17.00" routeLength="246.61" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.53" rerouteNo="0" devices="tripinfo_J1N_0.0" vType="car" speedFactor="1.19" vaporized="end"/>
    <tripinfo id="J1W_0.0" depart="4.00" departLane="J1W_1" departPos="5.10" departSpeed="18.21" departDelay="0.85" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="16.00" routeLength="263.47" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.53" rerouteNo="0" devices="tripinfo_J1W_0.0" vType="car" speedFactor="1.16" vaporized="end"/>
    <tripinfo id="J3E_0.0" depart="5.00" departLane="J3E_1" departPos="5.10" departSpeed="16.69" departDelay="0.69" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="15.00" routeLength="227.58" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.37" rerouteNo="0" devices="tripinfo_J3E_0.0" vType="car" speedFactor="1.07" vaporized="end"/>
    <tripinfo id="J3E_0.1" depart="8.00" departLane="J3E_2" departPos="5.10" departSpeed="18.53" departDelay="0.29" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="12.00" routeLength="197.21" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.36" rerouteNo="0" devices="tripinfo_J3E_0.1" vType="car" speedFactor="1.18" vaporized="end"/>
    <tripinfo id="J1W_0.1" depart="10.00" departLane="J1W_1" departPos="5.10" departSpeed="15.52" departDelay="0.80" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="10.00" routeLength="133.78" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.38" rerouteNo="0" devices="tripinfo_J1W_0.1" vType="car" speedFactor="0.99" vaporized="end"/>
    <tripinfo id="J1W_0.2" depart="11.00" departLane="J1W_2" departPos="5.10" departSpeed="15.24" departDelay="0.36" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="9.00" routeLength="115.54" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.42" rerouteNo="0" devices="tripinfo_J1W_0.2" vType="car" speedFactor="0.97" vaporized="end"/>
    <tripinfo id="J1N_0.1" depart="12.00" departLane="J1N_1" departPos="5.10" departSpeed="12.76" departDelay="0.72" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="8.00" routeLength="86.42" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.23" rerouteNo="0" devices="tripinfo_J1N_0.1" vType="car" speedFactor="0.95" vaporized="end"/>
    <tripinfo id="J1N_0.2" depart="13.00" departLane="J1N_1" departPos="5.10" departSpeed="10.20" departDelay="1.12" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="7.00" routeLength="65.20" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="1.01" rerouteNo="0" devices="tripinfo_J1N_0.2" vType="car" speedFactor="0.97" vaporized="end"/>
    <tripinfo id="J3E_0.2" depart="12.00" departLane="J3E_1" departPos="5.10" departSpeed="16.80" departDelay="0.46" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="8.00" routeLength="115.04" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.15" rerouteNo="0" devices="tripinfo_J3E_0.2" vType="car" speedFactor="1.07" vaporized="end"/>
    <tripinfo id="J3E_0.3" depart="13.00" departLane="J3E_2" departPos="5.10" departSpeed="16.00" departDelay="0.86" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="7.00" routeLength="93.37" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.16" rerouteNo="0" devices="tripinfo_J3E_0.3" vType="car" speedFactor="1.02" vaporized="end"/>
    <tripinfo id="J1W_0.3" depart="14.00" departLane="J1W_1" departPos="5.10" departSpeed="15.74" departDelay="0.03" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="6.00" routeLength="73.98" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.30" rerouteNo="0" devices="tripinfo_J1W_0.3" vType="car" speedFactor="1.01" vaporized="end"/>
    <tripinfo id="J2S_0.1" depart="14.00" departLane="J2S_1" departPos="5.10" departSpeed="14.43" departDelay="0.38" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="6.00" routeLength="68.93" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.22" rerouteNo="0" devices="tripinfo_J2S_0.1" vType="car" speedFactor="1.08" vaporized="end"/>
    <tripinfo id="J3E_0.4" depart="16.00" departLane="J3E_2" departPos="5.10" departSpeed="14.92" departDelay="0.73" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="4.00" routeLength="43.42" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.09" rerouteNo="0" devices="tripinfo_J3E_0.4" vType="car" speedFactor="0.95" vaporized="end"/>
    <tripinfo id="J1S_0.1" depart="18.00" departLane="J1S_1" departPos="5.10" departSpeed="13.06" departDelay="0.70" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="2.00" routeLength="11.82" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.10" rerouteNo="0" devices="tripinfo_J1S_0.1" vType="car" speedFactor="0.97" vaporized="end"/>
    <tripinfo id="J1N_0.3" depart="18.00" departLane="J1N_1" departPos="5.10" departSpeed="15.96" departDelay="0.56" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="2.00" routeLength="15.41" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.04" rerouteNo="0" devices="tripinfo_J1N_0.3" vType="car" speedFactor="1.19" vaporized="end"/>
    <tripinfo id="J2S_0.2" depart="18.00" departLane="J2S_1" departPos="5.10" departSpeed="13.99" departDelay="0.98" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="2.00" routeLength="13.17" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.06" rerouteNo="0" devices="tripinfo_J2S_0.2" vType="car" speedFactor="1.04" vaporized="end"/>
    <tripinfo id="J3E_0.5" depart="18.00" departLane="J3E_2" departPos="5.10" departSpeed="16.32" departDelay="0.41" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="2.00" routeLength="15.43" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.10" rerouteNo="0" devices="tripinfo_J3E_0.5" vType="car" speedFactor="1.09" vaporized="end"/>
    <tripinfo id="J1W_0.4" depart="19.00" departLane="J1W_2" departPos="5.10" departSpeed="17.08" departDelay="0.85" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="1.00" routeLength="0.00" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.00" rerouteNo="0" devices="tripinfo_J1W_0.4" vType="car" speedFactor="1.09" vaporized="end"/>
    <tripinfo id="J2S_0.3" depart="19.00" departLane="J2S_1" departPos="5.10" departSpeed="10.67" departDelay="0.81" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="1.00" routeLength="0.00" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.00" rerouteNo="0" devices="tripinfo_J2S_0.3" vType="car" speedFactor="0.91" vaporized="end"/>
    <tripinfo id="J3S_0.0" depart="19.00" departLane="J3S_1" departPos="5.10" departSpeed="15.05" departDelay="0.51" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="1.00" routeLength="0.00" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.00" rerouteNo="0" devices="tripinfo_J3S_0.0" vType="car" speedFactor="1.12" vaporized="end"/>
    <personinfo id="J1E_walk.0" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.01" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1E_walk.1" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.08" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1E_walk.2" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.18" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1E_walk.3" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.05" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1E_walk.4" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.90" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1N_walk.0" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.92" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1N_walk.1" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.12" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1S_walk.0" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.01" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1S_walk.1" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.89" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1S_walk.2" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.86" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1S_walk.3" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.04" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1S_walk.4" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.77" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1S_walk.5" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.98" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1S_walk.6" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.93" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1S_walk.7" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.10" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1W_walk.0" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.93" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1W_walk.1" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.94" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1W_walk.2" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.96" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J1W_walk.3" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.88" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J2E_walk.0" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.04" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J2E_walk.1" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.97" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J2E_walk.2" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.17" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J2N_walk.0" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.05" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J2N_walk.1" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.08" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J2S_walk.0" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.99" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J2S_walk.1" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.97" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J2S_walk.2" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.00" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J2W_walk.0" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.14" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J2W_walk.1" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.08" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J2W_walk.2" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.83" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J2W_walk.3" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.98" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3E_walk.0" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.93" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3E_walk.1" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.01" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3E_walk.2" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.94" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3E_walk.3" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.03" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3E_walk.4" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.13" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3N_walk.0" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.25" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3S_walk.0" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.13" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3S_walk.1" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.15" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3S_walk.2" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.13" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3S_walk.3" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.09" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3S_walk.4" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.04" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3S_walk.5" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.00" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3W_walk.0" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.99" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3W_walk.1" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.98" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3W_walk.2" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.00" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3W_walk.3" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="0.89" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3W_walk.4" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.02" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3W_walk.5" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.01" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3W_walk.6" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.12" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3W_walk.7" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.01" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
    <personinfo id="J3W_walk.8" depart="-1" type="DEFAULT_PEDTYPE" speedFactor="1.06" duration="0.00" waitingTime="0.00" timeLoss="0.00" traveltime="0.00"/>
</tripinfos>
