<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T17:11:43.826031+00:00 by Eclipse SUMO netconvert 1.28.0
<netconvertConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/netconvertConfiguration.xsd">

    <input>
        <node-files value="node.xml"/>
        <edge-files value="edge.xml"/>
        <tllogic-files value="tllogic.xml"/>
    </input>

    <output>
        <output-file value="network.net.xml"/>
    </output>

    <junctions>
        <no-turnarounds value="true"/>
    </junctions>

</netconvertConfiguration>
-->

<net version="1.20" junctionCornerDetail="5" limitTurnSpeed="5.50" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/net_file.xsd">

    <location netOffset="150.00,150.00" convBoundary="0.00,0.00,600.00,300.00" origBoundary="-150.00,-150.00,450.00,150.00" projParameter="!"/>

    <edge id=":L_0" function="internal">
        <lane id=":L_0_0" index="0" speed="6.51" length="9.03" shape="148.40,157.20 148.05,154.75 147.00,153.00 145.25,151.95 142.80,151.60"/>
    </edge>
    <edge id=":L_1" function="internal">
        <lane id=":L_1_0" index="0" speed="13.89" length="14.40" shape="148.40,157.20 148.40,142.80"/>
    </edge>
    <edge id=":L_2" function="internal">
        <lane id=":L_2_0" index="0" speed="8.00" length="4.07" shape="148.40,157.20 148.95,153.35 149.04,153.20"/>
    </edge>
    <edge id=":L_12" function="internal">
        <lane id=":L_12_0" index="0" speed="8.00" length="10.13" shape="149.04,153.20 150.60,150.60 153.35,148.95 157.20,148.40"/>
    </edge>
    <edge id=":L_3" function="internal">
        <lane id=":L_3_0" index="0" speed="6.51" length="9.03" shape="157.20,151.60 154.75,151.95 153.00,153.00 151.95,154.75 151.60,157.20"/>
    </edge>
    <edge id=":L_4" function="internal">
        <lane id=":L_4_0" index="0" speed="13.89" length="14.40" shape="157.20,151.60 142.80,151.60"/>
    </edge>
    <edge id=":L_5" function="internal">
        <lane id=":L_5_0" index="0" speed="8.00" length="4.07" shape="157.20,151.60 153.35,151.05 153.20,150.96"/>
    </edge>
    <edge id=":L_13" function="internal">
        <lane id=":L_13_0" index="0" speed="8.00" length="10.13" shape="153.20,150.96 150.60,149.40 148.95,146.65 148.40,142.80"/>
    </edge>
    <edge id=":L_6" function="internal">
        <lane id=":L_6_0" index="0" speed="6.51" length="9.03" shape="151.60,142.80 151.95,145.25 153.00,147.00 154.75,148.05 157.20,148.40"/>
    </edge>
    <edge id=":L_7" function="internal">
        <lane id=":L_7_0" index="0" speed="13.89" length="14.40" shape="151.60,142.80 151.60,157.20"/>
    </edge>
    <edge id=":L_8" function="internal">
        <lane id=":L_8_0" index="0" speed="8.00" length="4.07" shape="151.60,142.80 151.05,146.65 150.96,146.80"/>
    </edge>
    <edge id=":L_14" function="internal">
        <lane id=":L_14_0" index="0" speed="8.00" length="10.13" shape="150.96,146.80 149.40,149.40 146.65,151.05 142.80,151.60"/>
    </edge>
    <edge id=":L_9" function="internal">
        <lane id=":L_9_0" index="0" speed="6.51" length="9.03" shape="142.80,148.40 145.25,148.05 147.00,147.00 148.05,145.25 148.40,142.80"/>
    </edge>
    <edge id=":L_10" function="internal">
        <lane id=":L_10_0" index="0" speed="13.89" length="14.40" shape="142.80,148.40 157.20,148.40"/>
    </edge>
    <edge id=":L_11" function="internal">
        <lane id=":L_11_0" index="0" speed="8.00" length="4.07" shape="142.80,148.40 146.65,148.95 146.80,149.04"/>
    </edge>
    <edge id=":L_15" function="internal">
        <lane id=":L_15_0" index="0" speed="8.00" length="10.13" shape="146.80,149.04 149.40,150.60 151.05,153.35 151.60,157.20"/>
    </edge>
    <edge id=":R_0" function="internal">
        <lane id=":R_0_0" index="0" speed="6.51" length="9.03" shape="448.40,157.20 448.05,154.75 447.00,153.00 445.25,151.95 442.80,151.60"/>
    </edge>
    <edge id=":R_1" function="internal">
        <lane id=":R_1_0" index="0" speed="13.89" length="14.40" shape="448.40,157.20 448.40,142.80"/>
    </edge>
    <edge id=":R_2" function="internal">
        <lane id=":R_2_0" index="0" speed="8.00" length="4.07" shape="448.40,157.20 448.95,153.35 449.04,153.20"/>
    </edge>
    <edge id=":R_12" function="internal">
        <lane id=":R_12_0" index="0" speed="8.00" length="10.13" shape="449.04,153.20 450.60,150.60 453.35,148.95 457.20,148.40"/>
    </edge>
    <edge id=":R_3" function="internal">
        <lane id=":R_3_0" index="0" speed="6.51" length="9.03" shape="457.20,151.60 454.75,151.95 453.00,153.00 451.95,154.75 451.60,157.20"/>
    </edge>
    <edge id=":R_4" function="internal">
        <lane id=":R_4_0" index="0" speed="13.89" length="14.40" shape="457.20,151.60 442.80,151.60"/>
    </edge>
    <edge id=":R_5" function="internal">
        <lane id=":R_5_0" index="0" speed="8.00" length="4.07" shape="457.20,151.60 453.35,151.05 453.20,150.96"/>
    </edge>
    <edge id=":R_13" function="internal">
        <lane id=":R_13_0" index="0" speed="8.00" length="10.13" shape="453.20,150.96 450.60,149.40 448.95,146.65 448.40,142.80"/>
    </edge>
    <edge id=":R_6" function="internal">
        <lane id=":R_6_0" index="0" speed="6.51" length="9.03" shape="451.60,142.80 451.95,145.25 453.00,147.00 454.75,148.05 457.20,148.40"/>
    </edge>
    <edge id=":R_7" function="internal">
        <lane id=":R_7_0" index="0" speed="13.89" length="14.40" shape="451.60,142.80 451.60,157.20"/>
    </edge>
    <edge id=":R_8" function="internal">
        <lane id=":R_8_0" index="0" speed="8.00" length="4.07" shape="451.60,142.80 451.05,146.65 450.96,146.80"/>
    </edge>
    <edge id=":R_14" function="internal">
        <lane id=":R_14_0" index="0" speed="8.00" length="10.13" shape="450.96,146.80 449.40,149.40 446.65,151.05 442.80,151.60"/>
    </edge>
    <edge id=":R_9" function="internal">
        <lane id=":R_9_0" index="0" speed="6.51" length="9.03" shape="442.80,148.40 445.25,148.05 447.00,147.00 448.05,145.25 448.40,142.80"/>
    </edge>
    <edge id=":R_10" function="internal">
        <lane id=":R_10_0" index="0" speed="13.89" length="14.40" shape="442.80,148.40 457.20,148.40"/>
    </edge>
    <edge id=":R_11" function="internal">
        <lane id=":R_11_0" index="0" speed="8.00" length="4.07" shape="442.80,148.40 446.65,148.95 446.80,149.04"/>
    </edge>
    <edge id=":R_15" function="internal">
        <lane id=":R_15_0" index="0" speed="8.00" length="10.13" shape="446.80,149.04 449.40,150.60 451.05,153.35 451.60,157.20"/>
    </edge>

    <edge id="1L" from="end1L" to="L" priority="-1" length="150.00">
        <lane id="1L_0" index="0" speed="13.89" length="150.00" shape="0.00,148.40 142.80,148.40"/>
    </edge>
    <edge id="1R" from="end1R" to="R" priority="-1" length="150.00">
        <lane id="1R_0" index="0" speed="13.89" length="150.00" shape="600.00,151.60 457.20,151.60"/>
    </edge>
    <edge id="2L" from="end2L" to="L" priority="-1" length="150.00">
        <lane id="2L_0" index="0" speed="13.89" length="150.00" shape="148.40,300.00 148.40,157.20"/>
    </edge>
    <edge id="2R" from="end2R" to="R" priority="-1" length="150.00">
        <lane id="2R_0" index="0" speed="13.89" length="150.00" shape="448.40,300.00 448.40,157.20"/>
    </edge>
    <edge id="3L" from="end3L" to="L" priority="-1" length="150.00">
        <lane id="3L_0" index="0" speed="13.89" length="150.00" shape="151.60,0.00 151.60,142.80"/>
    </edge>
    <edge id="3R" from="end3R" to="R" priority="-1" length="150.00">
        <lane id="3R_0" index="0" speed="13.89" length="150.00" shape="451.60,0.00 451.60,142.80"/>
    </edge>
    <edge id="4L" from="L" to="end1L" priority="-1" length="150.00">
        <lane id="4L_0" index="0" speed="13.89" length="150.00" shape="142.80,151.60 0.00,151.60"/>
    </edge>
    <edge id="4R" from="R" to="end1R" priority="-1" length="150.00">
        <lane id="4R_0" index="0" speed="13.89" length="150.00" shape="457.20,148.40 600.00,148.40"/>
    </edge>
    <edge id="5L" from="L" to="end2L" priority="-1" length="150.00">
        <lane id="5L_0" index="0" speed="13.89" length="150.00" shape="151.60,157.20 151.60,300.00"/>
    </edge>
    <edge id="5R" from="R" to="end2R" priority="-1" length="150.00">
        <lane id="5R_0" index="0" speed="13.89" length="150.00" shape="451.60,157.20 451.60,300.00"/>
    </edge>
    <edge id="6L" from="L" to="end3L" priority="-1" length="150.00">
        <lane id="6L_0" index="0" speed="13.89" length="150.00" shape="148.40,142.80 148.40,0.00"/>
    </edge>
    <edge id="6R" from="R" to="end3R" priority="-1" length="150.00">
        <lane id="6R_0" index="0" speed="13.89" length="150.00" shape="448.40,142.80 448.40,0.00"/>
    </edge>
    <edge id="7L" from="R" to="L" priority="-1" length="300.00">
        <lane id="7L_0" index="0" speed="13.89" length="300.00" shape="442.80,151.60 157.20,151.60"/>
    </edge>
    <edge id="7R" from="L" to="R" priority="-1" length="300.00">
        <lane id="7R_0" index="0" speed="13.89" length="300.00" shape="157.20,148.40 442.80,148.40"/>
    </edge>

    <tlLogic id="L" type="static" programID="0" offset="0">
        <phase duration="42" state="GGgrrrGGgrrr"/>
        <phase duration="3"  state="yyyrrryyyrrr"/>
        <phase duration="42" state="rrrGGgrrrGGg"/>
        <phase duration="3"  state="rrryyyrrryyy"/>
    </tlLogic>
    <tlLogic id="R" type="static" programID="0" offset="0">
        <phase duration="42" state="GGgrrrGGgrrr"/>
        <phase duration="3"  state="yyyrrryyyrrr"/>
        <phase duration="42" state="rrrGGgrrrGGg"/>
        <phase duration="3"  state="rrryyyrrryyy"/>
    </tlLogic>

    <junction id="L" type="traffic_light" x="150.00" y="150.00" incLanes="2L_0 7L_0 3L_0 1L_0" intLanes=":L_0_0 :L_1_0 :L_12_0 :L_3_0 :L_4_0 :L_13_0 :L_6_0 :L_7_0 :L_14_0 :L_9_0 :L_10_0 :L_15_0" shape="146.80,157.20 153.20,157.20 153.64,154.98 154.20,154.20 154.98,153.64 155.98,153.31 157.20,153.20 157.20,146.80 154.98,146.36 154.20,145.80 153.64,145.02 153.31,144.02 153.20,142.80 146.80,142.80 146.36,145.02 145.80,145.80 145.02,146.36 144.02,146.69 142.80,146.80 142.80,153.20 145.02,153.64 145.80,154.20 146.36,154.98 146.69,155.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="100000100000" foes="111100110000" cont="0"/>
        <request index="2"  response="100111100000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="011110000110" foes="111110000110" cont="1"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="100000100000" foes="110000111100" cont="0"/>
        <request index="8"  response="100000100011" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110111110" foes="000110111110" cont="1"/>
    </junction>
    <junction id="R" type="traffic_light" x="450.00" y="150.00" incLanes="2R_0 1R_0 3R_0 7R_0" intLanes=":R_0_0 :R_1_0 :R_12_0 :R_3_0 :R_4_0 :R_13_0 :R_6_0 :R_7_0 :R_14_0 :R_9_0 :R_10_0 :R_15_0" shape="446.80,157.20 453.20,157.20 453.64,154.98 454.20,154.20 454.98,153.64 455.98,153.31 457.20,153.20 457.20,146.80 454.98,146.36 454.20,145.80 453.64,145.02 453.31,144.02 453.20,142.80 446.80,142.80 446.36,145.02 445.80,145.80 445.02,146.36 444.02,146.69 442.80,146.80 442.80,153.20 445.02,153.64 445.80,154.20 446.36,154.98 446.69,155.98">
        <request index="0"  response="000000000000" foes="000100010000" cont="0"/>
        <request index="1"  response="100000100000" foes="111100110000" cont="0"/>
        <request index="2"  response="100111100000" foes="110111110000" cont="1"/>
        <request index="3"  response="000010000000" foes="100010000000" cont="0"/>
        <request index="4"  response="000110000111" foes="100110000111" cont="0"/>
        <request index="5"  response="111110000110" foes="111110000110" cont="1"/>
        <request index="6"  response="000000000000" foes="010000000100" cont="0"/>
        <request index="7"  response="100000100000" foes="110000111100" cont="0"/>
        <request index="8"  response="100000100011" foes="110000110111" cont="1"/>
        <request index="9"  response="000000000010" foes="000000100010" cont="0"/>
        <request index="10" response="000111000110" foes="000111100110" cont="0"/>
        <request index="11" response="000110011110" foes="000110111110" cont="1"/>
    </junction>
    <junction id="end1L" type="dead_end" x="0.00" y="150.00" incLanes="4L_0" intLanes="" shape="0.00,150.00 0.00,153.20 0.00,150.00"/>
    <junction id="end1R" type="dead_end" x="600.00" y="150.00" incLanes="4R_0" intLanes="" shape="600.00,150.00 600.00,146.80 600.00,150.00"/>
    <junction id="end2L" type="dead_end" x="150.00" y="300.00" incLanes="5L_0" intLanes="" shape="150.00,300.00 153.20,300.00 150.00,300.00"/>
    <junction id="end2R" type="dead_end" x="450.00" y="300.00" incLanes="5R_0" intLanes="" shape="450.00,300.00 453.20,300.00 450.00,300.00"/>
    <junction id="end3L" type="dead_end" x="150.00" y="0.00" incLanes="6L_0" intLanes="" shape="150.00,0.00 146.80,0.00 150.00,0.00"/>
    <junction id="end3R" type="dead_end" x="450.00" y="0.00" incLanes="6R_0" intLanes="" shape="450.00,0.00 446.80,0.00 450.00,0.00"/>

    <junction id=":L_12_0" type="internal" x="149.04" y="153.20" incLanes=":L_2_0 3L_0" intLanes=":L_4_0 :L_5_0 :L_6_0 :L_7_0 :L_10_0 :L_11_0"/>
    <junction id=":L_13_0" type="internal" x="153.20" y="150.96" incLanes=":L_5_0 1L_0" intLanes=":L_1_0 :L_2_0 :L_7_0 :L_8_0 :L_9_0 :L_10_0"/>
    <junction id=":L_14_0" type="internal" x="150.96" y="146.80" incLanes=":L_8_0 2L_0" intLanes=":L_0_0 :L_1_0 :L_4_0 :L_5_0 :L_10_0 :L_11_0"/>
    <junction id=":L_15_0" type="internal" x="146.80" y="149.04" incLanes=":L_11_0 7L_0" intLanes=":L_1_0 :L_2_0 :L_3_0 :L_4_0 :L_7_0 :L_8_0"/>
    <junction id=":R_12_0" type="internal" x="449.04" y="153.20" incLanes=":R_2_0 3R_0" intLanes=":R_4_0 :R_5_0 :R_6_0 :R_7_0 :R_10_0 :R_11_0"/>
    <junction id=":R_13_0" type="internal" x="453.20" y="150.96" incLanes=":R_5_0 7R_0" intLanes=":R_1_0 :R_2_0 :R_7_0 :R_8_0 :R_9_0 :R_10_0"/>
    <junction id=":R_14_0" type="internal" x="450.96" y="146.80" incLanes=":R_8_0 2R_0" intLanes=":R_0_0 :R_1_0 :R_4_0 :R_5_0 :R_10_0 :R_11_0"/>
    <junction id=":R_15_0" type="internal" x="446.80" y="149.04" incLanes=":R_11_0 1R_0" intLanes=":R_1_0 :R_2_0 :R_3_0 :R_4_0 :R_7_0 :R_8_0"/>

    <connection from="1L" to="6L" fromLane="0" toLane="0" via=":L_9_0" tl="L" linkIndex="9" dir="r" state="o"/>
    <connection from="1L" to="7R" fromLane="0" toLane="0" via=":L_10_0" tl="L" linkIndex="10" dir="s" state="o"/>
    <connection from="1L" to="5L" fromLane="0" toLane="0" via=":L_11_0" tl="L" linkIndex="11" dir="l" state="o"/>
    <connection from="1R" to="5R" fromLane="0" toLane="0" via=":R_3_0" tl="R" linkIndex="3" dir="r" state="o"/>
    <connection from="1R" to="7L" fromLane="0" toLane="0" via=":R_4_0" tl="R" linkIndex="4" dir="s" state="o"/>
    <connection from="1R" to="6R" fromLane="0" toLane="0" via=":R_5_0" tl="R" linkIndex="5" dir="l" state="o"/>
    <connection from="2L" to="4L" fromLane="0" toLane="0" via=":L_0_0" tl="L" linkIndex="0" dir="r" state="O"/>
    <connection from="2L" to="6L" fromLane="0" toLane="0" via=":L_1_0" tl="L" linkIndex="1" dir="s" state="O"/>
    <connection from="2L" to="7R" fromLane="0" toLane="0" via=":L_2_0" tl="L" linkIndex="2" dir="l" state="o"/>
    <connection from="2R" to="7L" fromLane="0" toLane="0" via=":R_0_0" tl="R" linkIndex="0" dir="r" state="O"/>
    <connection from="2R" to="6R" fromLane="0" toLane="0" via=":R_1_0" tl="R" linkIndex="1" dir="s" state="O"/>
    <connection from="2R" to="4R" fromLane="0" toLane="0" via=":R_2_0" tl="R" linkIndex="2" dir="l" state="o"/>
    <connection from="3L" to="7R" fromLane="0" toLane="0" via=":L_6_0" tl="L" linkIndex="6" dir="r" state="O"/>
    <connection from="3L" to="5L" fromLane="0" toLane="0" via=":L_7_0" tl="L" linkIndex="7" dir="s" state="O"/>
    <connection from="3L" to="4L" fromLane="0" toLane="0" via=":L_8_0" tl="L" linkIndex="8" dir="l" state="o"/>
    <connection from="3R" to="4R" fromLane="0" toLane="0" via=":R_6_0" tl="R" linkIndex="6" dir="r" state="O"/>
    <connection from="3R" to="5R" fromLane="0" toLane="0" via=":R_7_0" tl="R" linkIndex="7" dir="s" state="O"/>
    <connection from="3R" to="7L" fromLane="0" toLane="0" via=":R_8_0" tl="R" linkIndex="8" dir="l" state="o"/>
    <connection from="7L" to="5L" fromLane="0" toLane="0" via=":L_3_0" tl="L" linkIndex="3" dir="r" state="o"/>
    <connection from="7L" to="4L" fromLane="0" toLane="0" via=":L_4_0" tl="L" linkIndex="4" dir="s" state="o"/>
    <connection from="7L" to="6L" fromLane="0" toLane="0" via=":L_5_0" tl="L" linkIndex="5" dir="l" state="o"/>
    <connection from="7R" to="6R" fromLane="0" toLane="0" via=":R_9_0" tl="R" linkIndex="9" dir="r" state="o"/>
    <connection from="7R" to="4R" fromLane="0" toLane="0" via=":R_10_0" tl="R" linkIndex="10" dir="s" state="o"/>
    <connection from="7R" to="5R" fromLane="0" toLane="0" via=":R_11_0" tl="R" linkIndex="11" dir="l" state="o"/>

    <connection from=":L_0" to="4L" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":L_1" to="6L" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":L_2" to="7R" fromLane="0" toLane="0" via=":L_12_0" dir="l" state="m"/>
    <connection from=":L_12" to="7R" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":L_3" to="5L" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":L_4" to="4L" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":L_5" to="6L" fromLane="0" toLane="0" via=":L_13_0" dir="l" state="m"/>
    <connection from=":L_13" to="6L" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":L_6" to="7R" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":L_7" to="5L" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":L_8" to="4L" fromLane="0" toLane="0" via=":L_14_0" dir="l" state="m"/>
    <connection from=":L_14" to="4L" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":L_9" to="6L" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":L_10" to="7R" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":L_11" to="5L" fromLane="0" toLane="0" via=":L_15_0" dir="l" state="m"/>
    <connection from=":L_15" to="5L" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":R_0" to="7L" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":R_1" to="6R" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":R_2" to="4R" fromLane="0" toLane="0" via=":R_12_0" dir="l" state="m"/>
    <connection from=":R_12" to="4R" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":R_3" to="5R" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":R_4" to="7L" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":R_5" to="6R" fromLane="0" toLane="0" via=":R_13_0" dir="l" state="m"/>
    <connection from=":R_13" to="6R" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":R_6" to="4R" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":R_7" to="5R" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":R_8" to="7L" fromLane="0" toLane="0" via=":R_14_0" dir="l" state="m"/>
    <connection from=":R_14" to="7L" fromLane="0" toLane="0" dir="l" state="M"/>
    <connection from=":R_9" to="6R" fromLane="0" toLane="0" dir="r" state="M"/>
    <connection from=":R_10" to="4R" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":R_11" to="5R" fromLane="0" toLane="0" via=":R_15_0" dir="l" state="m"/>
    <connection from=":R_15" to="5R" fromLane="0" toLane="0" dir="l" state="M"/>

</net>
