<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T17:11:58.716227+00:00 by Eclipse SUMO libsumo 1.28.0
<libsumoConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/libsumoConfiguration.xsd">

    <input>
        <net-file value="/old/specimens/inputs/town.net.xml"/>
        <route-files value="/old/specimens/inputs/town.rou.xml"/>
        <additional-files value="/old/scratch/fuzzy_mpc.add.xml"/>
    </input>

    <output>
        <tripinfo-output value="/old/specimens/split-run/tripinfo.xml"/>
        <tripinfo-output.write-unfinished value="true"/>
        <tripinfo-output.write-undeparted value="true"/>
    </output>

    <time>
        <end value="70"/>
    </time>

    <processing>
        <time-to-teleport value="-1"/>
    </processing>

    <report>
        <no-warnings value="true"/>
        <error-log value="/old/specimens/split-run/sumo.log"/>
        <no-step-log value="true"/>
    </report>

    <random_number>
        <random value="false"/>
        <seed value="1"/>
    </random_number>

</libsumoConfiguration>
-->

<tripinfos xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/tripinfo_file.xsd">
    <tripinfo id="EC_CW.0" depart="1.00" departLane="EC_1" departPos="5.10" departSpeed="14.11" departDelay="0.98" arrival="33.00" arrivalLane="CW_1" arrivalPos="186.40" arrivalSpeed="12.96" duration="32.00" routeLength="394.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="3.52" rerouteNo="0" devices="tripinfo_EC_CW.0 routing_EC_CW.0" vType="DEFAULT_VEHTYPE" speedFactor="1.02" vaporized=""/>
    <tripinfo id="SC_CN.0" depart="2.00" departLane="SC_1" departPos="5.10" departSpeed="12.77" departDelay="0.74" arrival="51.00" arrivalLane="CN_1" arrivalPos="186.40" arrivalSpeed="11.78" duration="49.00" routeLength="394.90" waitingTime="11.00" waitingCount="1" stopTime="0.00" timeLoss="17.98" rerouteNo="0" devices="tripinfo_SC_CN.0 routing_SC_CN.0" vType="DEFAULT_VEHTYPE" speedFactor="0.92" vaporized=""/>
    <tripinfo id="NC_CS.0" depart="6.00" departLane="NC_1" departPos="5.10" departSpeed="12.22" departDelay="0.10" arrival="52.00" arrivalLane="CS_1" arrivalPos="186.40" arrivalSpeed="11.42" duration="46.00" routeLength="394.90" waitingTime="7.00" waitingCount="1" stopTime="0.00" timeLoss="13.65" rerouteNo="0" devices="tripinfo_NC_CS.0 routing_NC_CS.0" vType="DEFAULT_VEHTYPE" speedFactor="0.88" vaporized=""/>
    <tripinfo id="SC_CN.1" depart="18.00" departLane="SC_1" departPos="5.10" departSpeed="16.62" departDelay="0.11" arrival="53.00" arrivalLane="CN_1" arrivalPos="186.40" arrivalSpeed="15.88" duration="35.00" routeLength="394.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="10.64" rerouteNo="0" devices="tripinfo_SC_CN.1 routing_SC_CN.1" vType="DEFAULT_VEHTYPE" speedFactor="1.20" vaporized=""/>
    <tripinfo id="SC_CN.2" depart="20.00" departLane="SC_1" departPos="5.10" departSpeed="11.95" departDelay="0.91" arrival="57.00" arrivalLane="CN_1" arrivalPos="186.40" arrivalSpeed="10.84" duration="37.00" routeLength="394.90" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="3.17" rerouteNo="0" devices="tripinfo_SC_CN.2 routing_SC_CN.2" vType="DEFAULT_VEHTYPE" speedFactor="0.86" vaporized=""/>
    <tripinfo id="NC_CE.0" depart="1.00" departLane="NC_2" departPos="5.10" departSpeed="13.10" departDelay="0.94" arrival="60.00" arrivalLane="CE_2" arrivalPos="186.40" arrivalSpeed="13.09" duration="59.00" routeLength="392.21" waitingTime="16.00" waitingCount="2" stopTime="0.00" timeLoss="27.64" rerouteNo="0" devices="tripinfo_NC_CE.0 routing_NC_CE.0" vType="DEFAULT_VEHTYPE" speedFactor="0.94" vaporized=""/>
    <tripinfo id="WC_CE.0" depart="7.00" departLane="WC_1" departPos="5.10" departSpeed="12.24" departDelay="0.00" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="63.00" routeLength="368.54" waitingTime="25.00" waitingCount="1" stopTime="0.00" timeLoss="31.89" rerouteNo="0" devices="tripinfo_WC_CE.0 routing_WC_CE.0" vType="DEFAULT_VEHTYPE" speedFactor="0.88" vaporized=""/>
    <tripinfo id="EC_CW.1" depart="14.00" departLane="EC_1" departPos="5.10" departSpeed="13.68" departDelay="0.98" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="56.00" routeLength="393.79" waitingTime="21.00" waitingCount="1" stopTime="0.00" timeLoss="26.21" rerouteNo="0" devices="tripinfo_EC_CW.1 routing_EC_CW.1" vType="DEFAULT_VEHTYPE" speedFactor="0.98" vaporized=""/>
    <tripinfo id="WC_CE.1" depart="15.00" departLane="WC_1" departPos="5.10" departSpeed="14.08" departDelay="0.43" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="55.00" routeLength="347.13" waitingTime="21.00" waitingCount="1" stopTime="0.00" timeLoss="29.34" rerouteNo="0" devices="tripinfo_WC_CE.1 routing_WC_CE.1" vType="DEFAULT_VEHTYPE" speedFactor="1.01" vaporized=""/>
    <tripinfo id="WC_CE.2" depart="18.00" departLane="WC_1" departPos="5.10" departSpeed="12.84" departDelay="0.22" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="52.00" routeLength="326.13" waitingTime="18.00" waitingCount="1" stopTime="0.00" timeLoss="25.61" rerouteNo="0" devices="tripinfo_WC_CE.2 routing_WC_CE.2" vType="DEFAULT_VEHTYPE" speedFactor="0.92" vaporized=""/>
    <tripinfo id="EC_CW.2" depart="23.00" departLane="EC_1" departPos="5.10" departSpeed="14.50" departDelay="0.42" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="47.00" routeLength="370.03" waitingTime="12.00" waitingCount="1" stopTime="0.00" timeLoss="20.48" rerouteNo="0" devices="tripinfo_EC_CW.2 routing_EC_CW.2" vType="DEFAULT_VEHTYPE" speedFactor="1.04" vaporized=""/>
    <tripinfo id="EC_CW.3" depart="25.00" departLane="EC_1" departPos="5.10" departSpeed="13.25" departDelay="0.92" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="45.00" routeLength="330.97" waitingTime="11.00" waitingCount="1" stopTime="0.00" timeLoss="19.02" rerouteNo="0" devices="tripinfo_EC_CW.3 routing_EC_CW.3" vType="DEFAULT_VEHTYPE" speedFactor="0.95" vaporized=""/>
    <tripinfo id="WC_CE.3" depart="26.00" departLane="WC_1" departPos="5.10" departSpeed="14.24" departDelay="0.83" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="44.00" routeLength="305.76" waitingTime="13.00" waitingCount="1" stopTime="0.00" timeLoss="21.53" rerouteNo="0" devices="tripinfo_WC_CE.3 routing_WC_CE.3" vType="DEFAULT_VEHTYPE" speedFactor="1.03" vaporized=""/>
    <tripinfo id="SC_CN.3" depart="31.00" departLane="SC_1" departPos="5.10" departSpeed="10.69" departDelay="0.79" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="39.00" routeLength="180.30" waitingTime="18.00" waitingCount="1" stopTime="0.00" timeLoss="21.14" rerouteNo="0" devices="tripinfo_SC_CN.3 routing_SC_CN.3" vType="DEFAULT_VEHTYPE" speedFactor="0.77" vaporized="end"/>
    <tripinfo id="EC_CW.4" depart="32.00" departLane="EC_1" departPos="5.10" departSpeed="16.23" departDelay="0.09" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="38.00" routeLength="309.50" waitingTime="8.00" waitingCount="1" stopTime="0.00" timeLoss="17.94" rerouteNo="0" devices="tripinfo_EC_CW.4 routing_EC_CW.4" vType="DEFAULT_VEHTYPE" speedFactor="1.17" vaporized=""/>
    <tripinfo id="WC_CE.4" depart="35.00" departLane="WC_1" departPos="5.10" departSpeed="12.98" departDelay="0.54" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="35.00" routeLength="285.08" waitingTime="3.00" waitingCount="1" stopTime="0.00" timeLoss="12.05" rerouteNo="0" devices="tripinfo_WC_CE.4 routing_WC_CE.4" vType="DEFAULT_VEHTYPE" speedFactor="0.93" vaporized=""/>
    <tripinfo id="NC_CS.1" depart="37.00" departLane="NC_1" departPos="5.10" departSpeed="15.13" departDelay="0.87" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="33.00" routeLength="180.30" waitingTime="16.00" waitingCount="1" stopTime="0.00" timeLoss="20.08" rerouteNo="0" devices="tripinfo_NC_CS.1 routing_NC_CS.1" vType="DEFAULT_VEHTYPE" speedFactor="1.09" vaporized="end"/>
    <tripinfo id="EC_CW.5" depart="38.00" departLane="EC_1" departPos="5.10" departSpeed="13.51" departDelay="0.28" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="32.00" routeLength="283.09" waitingTime="3.00" waitingCount="1" stopTime="0.00" timeLoss="10.04" rerouteNo="0" devices="tripinfo_EC_CW.5 routing_EC_CW.5" vType="DEFAULT_VEHTYPE" speedFactor="0.97" vaporized=""/>
    <tripinfo id="SC_CN.4" depart="38.00" departLane="SC_1" departPos="5.10" departSpeed="16.59" departDelay="0.99" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="32.00" routeLength="172.80" waitingTime="15.00" waitingCount="1" stopTime="0.00" timeLoss="20.58" rerouteNo="0" devices="tripinfo_SC_CN.4 routing_SC_CN.4" vType="DEFAULT_VEHTYPE" speedFactor="1.19" vaporized="end"/>
    <tripinfo id="EC_CW.6" depart="39.00" departLane="EC_1" departPos="5.10" departSpeed="10.66" departDelay="0.11" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="31.00" routeLength="180.30" waitingTime="6.00" waitingCount="2" stopTime="0.00" timeLoss="17.97" rerouteNo="0" devices="tripinfo_EC_CW.6 routing_EC_CW.6" vType="DEFAULT_VEHTYPE" speedFactor="1.08" vaporized="end"/>
    <tripinfo id="WC_CE.5" depart="48.00" departLane="WC_1" departPos="5.10" departSpeed="12.70" departDelay="0.84" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="22.00" routeLength="180.30" waitingTime="5.00" waitingCount="1" stopTime="0.00" timeLoss="6.80" rerouteNo="0" devices="tripinfo_WC_CE.5 routing_WC_CE.5" vType="DEFAULT_VEHTYPE" speedFactor="0.91" vaporized="end"/>
    <tripinfo id="NC_CS.2" depart="51.00" departLane="NC_1" departPos="5.10" departSpeed="12.75" departDelay="0.25" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="19.00" routeLength="172.80" waitingTime="2.00" waitingCount="1" stopTime="0.00" timeLoss="4.44" rerouteNo="0" devices="tripinfo_NC_CS.2 routing_NC_CS.2" vType="DEFAULT_VEHTYPE" speedFactor="0.92" vaporized="end"/>
    <tripinfo id="WC_CE.6" depart="53.00" departLane="WC_1" departPos="5.10" departSpeed="14.61" departDelay="0.83" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="17.00" routeLength="172.79" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="4.17" rerouteNo="0" devices="tripinfo_WC_CE.6 routing_WC_CE.6" vType="DEFAULT_VEHTYPE" speedFactor="1.05" vaporized="end"/>
    <tripinfo id="WC_CE.7" depart="54.00" departLane="WC_1" departPos="5.10" departSpeed="11.95" departDelay="1.11" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="16.00" routeLength="165.02" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="3.30" rerouteNo="0" devices="tripinfo_WC_CE.7 routing_WC_CE.7" vType="DEFAULT_VEHTYPE" speedFactor="1.02" vaporized="end"/>
    <tripinfo id="NC_CS.3" depart="58.00" departLane="NC_1" departPos="5.10" departSpeed="15.29" departDelay="0.06" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="12.00" routeLength="156.76" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.75" rerouteNo="0" devices="tripinfo_NC_CS.3 routing_NC_CS.3" vType="DEFAULT_VEHTYPE" speedFactor="1.10" vaporized="end"/>
    <tripinfo id="WC_CE.8" depart="60.00" departLane="WC_1" departPos="5.10" departSpeed="13.30" departDelay="0.12" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="10.00" routeLength="113.82" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.44" rerouteNo="0" devices="tripinfo_WC_CE.8 routing_WC_CE.8" vType="DEFAULT_VEHTYPE" speedFactor="0.96" vaporized="end"/>
    <tripinfo id="SC_CN.5" depart="64.00" departLane="SC_1" departPos="5.10" departSpeed="14.84" departDelay="0.53" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="6.00" routeLength="71.60" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.18" rerouteNo="0" devices="tripinfo_SC_CN.5 routing_SC_CN.5" vType="DEFAULT_VEHTYPE" speedFactor="1.07" vaporized="end"/>
    <tripinfo id="WC_CE.9" depart="65.00" departLane="WC_1" departPos="5.10" departSpeed="15.52" departDelay="0.46" arrival="-1.00" arrivalLane="" arrivalPos="-1.00" arrivalSpeed="-1.00" duration="5.00" routeLength="60.87" waitingTime="0.00" waitingCount="0" stopTime="0.00" timeLoss="0.08" rerouteNo="0" devices="tripinfo_WC_CE.9 routing_WC_CE.9" vType="DEFAULT_VEHTYPE" speedFactor="1.12" vaporized="end"/>
</tripinfos>
