<?xml version="1.0" encoding="UTF-8"?>

<!-- generated on 2026-12-24T17:12:42.492747+00:00 by Eclipse SUMO netconvert 1.28.0
<netconvertConfiguration xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="http://sumo.dlr.de/xsd/netconvertConfiguration.xsd">

    <input>
        <node-files value="node.xml"/>
        <edge-files value="edge.xml"/>
        <connection-files value="connection.xml"/>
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

    <location netOffset="350.00,350.00" convBoundary="0.00,0.00,1600.00,700.00" origBoundary="-350.00,-350.00,1250.00,350.00" projParameter="!"/>

    <edge id=":J1_0" function="internal">
        <lane id=":J1_0_0" index="0" disallow="pedestrian" speed="7.33" length="7.08" shape="345.20,363.60 344.85,359.75 343.80,357.00 343.60,356.81"/>
    </edge>
    <edge id=":J1_1" function="internal">
        <lane id=":J1_1_0" index="0" disallow="pedestrian" speed="13.41" length="27.43" shape="345.20,363.60 345.70,354.98 346.80,348.61 347.90,342.94 348.40,336.40"/>
    </edge>
    <edge id=":J1_2" function="internal">
        <lane id=":J1_2_0" index="0" disallow="pedestrian" speed="9.84" length="8.18" shape="348.40,363.60 349.15,356.95 349.79,355.60"/>
    </edge>
    <edge id=":J1_14" function="internal">
        <lane id=":J1_14_0" index="0" disallow="pedestrian" speed="7.33" length="4.64" shape="343.60,356.81 342.05,355.35 339.60,354.80"/>
    </edge>
    <edge id=":J1_15" function="internal">
        <lane id=":J1_15_0" index="0" disallow="pedestrian" speed="9.84" length="13.81" shape="349.79,355.60 351.40,352.20 355.15,349.35 360.40,348.40"/>
    </edge>
    <edge id=":J1_3" function="internal">
        <lane id=":J1_3_0" index="0" disallow="pedestrian" speed="7.33" length="7.08" shape="360.40,358.00 356.55,358.35 353.80,359.40 353.61,359.60"/>
    </edge>
    <edge id=":J1_4" function="internal">
        <lane id=":J1_4_0" index="0" disallow="pedestrian" speed="15.65" length="21.12" shape="360.40,358.00 354.19,357.50 350.00,356.40 345.81,355.30 339.60,354.80"/>
        <lane id=":J1_4_1" index="1" disallow="pedestrian" speed="15.65" length="21.12" shape="360.40,354.80 354.19,354.30 350.00,353.20 345.81,352.10 339.60,351.60"/>
    </edge>
    <edge id=":J1_6" function="internal">
        <lane id=":J1_6_0" index="0" disallow="pedestrian" speed="9.84" length="5.47" shape="360.40,351.60 355.15,350.65 355.04,350.57"/>
    </edge>
    <edge id=":J1_16" function="internal">
        <lane id=":J1_16_0" index="0" disallow="pedestrian" speed="7.33" length="4.64" shape="353.61,359.60 352.15,361.15 351.60,363.60"/>
    </edge>
    <edge id=":J1_17" function="internal">
        <lane id=":J1_17_0" index="0" disallow="pedestrian" speed="9.84" length="16.52" shape="355.04,350.57 351.40,347.80 349.15,343.05 348.40,336.40"/>
    </edge>
    <edge id=":J1_7" function="internal">
        <lane id=":J1_7_0" index="0" disallow="pedestrian" speed="7.33" length="7.08" shape="354.80,336.40 355.15,340.25 356.20,343.00 356.40,343.19"/>
    </edge>
    <edge id=":J1_8" function="internal">
        <lane id=":J1_8_0" index="0" disallow="pedestrian" speed="13.41" length="27.43" shape="354.80,336.40 354.30,345.02 353.20,351.39 352.10,357.06 351.60,363.60"/>
    </edge>
    <edge id=":J1_9" function="internal">
        <lane id=":J1_9_0" index="0" disallow="pedestrian" speed="9.84" length="8.18" shape="351.60,336.40 350.85,343.05 350.21,344.40"/>
    </edge>
    <edge id=":J1_18" function="internal">
        <lane id=":J1_18_0" index="0" disallow="pedestrian" speed="7.33" length="4.64" shape="356.40,343.19 357.95,344.65 360.40,345.20"/>
    </edge>
    <edge id=":J1_19" function="internal">
        <lane id=":J1_19_0" index="0" disallow="pedestrian" speed="9.84" length="13.81" shape="350.21,344.40 348.60,347.80 344.85,350.65 339.60,351.60"/>
    </edge>
    <edge id=":J1_10" function="internal">
        <lane id=":J1_10_0" index="0" disallow="pedestrian" speed="7.33" length="7.08" shape="339.60,342.00 343.45,341.65 346.20,340.60 346.39,340.40"/>
    </edge>
    <edge id=":J1_11" function="internal">
        <lane id=":J1_11_0" index="0" disallow="pedestrian" speed="15.65" length="21.12" shape="339.60,342.00 345.81,342.50 350.00,343.60 354.19,344.70 360.40,345.20"/>
        <lane id=":J1_11_1" index="1" disallow="pedestrian" speed="15.65" length="21.12" shape="339.60,345.20 345.81,345.70 350.00,346.80 354.19,347.90 360.40,348.40"/>
    </edge>
    <edge id=":J1_13" function="internal">
        <lane id=":J1_13_0" index="0" disallow="pedestrian" speed="9.84" length="5.47" shape="339.60,348.40 344.85,349.35 344.96,349.43"/>
    </edge>
    <edge id=":J1_20" function="internal">
        <lane id=":J1_20_0" index="0" disallow="pedestrian" speed="7.33" length="4.64" shape="346.39,340.40 347.85,338.85 348.40,336.40"/>
    </edge>
    <edge id=":J1_21" function="internal">
        <lane id=":J1_21_0" index="0" disallow="pedestrian" speed="9.84" length="16.52" shape="344.96,349.43 348.60,352.20 350.85,356.95 351.60,363.60"/>
    </edge>
    <edge id=":J1_c0" function="crossing" crossingEdges="J1N_out J1N_bay">
        <lane id=":J1_c0_0" index="0" allow="pedestrian" speed="2.78" length="9.60" width="4.00" shape="353.20,361.60 343.60,361.60" outlineShape="353.20,363.60 343.60,363.60 343.49,361.40 343.16,359.60 343.60,359.60 353.20,359.60 355.52,360.40 355.00,360.60 354.00,361.38 353.40,362.38"/>
    </edge>
    <edge id=":J1_c1" function="crossing" crossingEdges="J2W J1E_bay">
        <lane id=":J1_c1_0" index="0" allow="pedestrian" speed="2.78" length="16.00" width="4.00" shape="358.40,343.60 358.40,359.60" outlineShape="360.40,343.60 360.40,359.60 358.20,359.71 356.40,360.04 356.40,359.60 356.40,343.60 357.20,341.28 357.40,341.80 358.18,342.80 359.18,343.40"/>
    </edge>
    <edge id=":J1_c2" function="crossing" crossingEdges="J1S_out J1S_bay">
        <lane id=":J1_c2_0" index="0" allow="pedestrian" speed="2.78" length="9.60" width="4.00" shape="346.80,338.40 356.40,338.40" outlineShape="346.80,336.40 356.40,336.40 356.51,338.60 356.84,340.40 356.40,340.40 346.80,340.40 344.48,339.60 345.00,339.40 346.00,338.62 346.60,337.62"/>
    </edge>
    <edge id=":J1_c3" function="crossing" crossingEdges="J1W_out J1W_bay">
        <lane id=":J1_c3_0" index="0" allow="pedestrian" speed="2.78" length="16.00" width="4.00" shape="341.60,356.40 341.60,340.40" outlineShape="339.60,356.40 339.60,340.40 341.80,340.29 343.60,339.96 343.60,340.40 343.60,356.40 342.80,358.72 342.60,358.20 341.82,357.20 340.82,356.60"/>
    </edge>
    <edge id=":J1_w0" function="walkingarea">
        <lane id=":J1_w0_0" index="0" allow="pedestrian" speed="2.78" length="5.00" width="4.00" shape="339.60,356.40 339.60,358.40 341.60,363.60 343.60,363.60 343.49,361.40 343.16,359.60 342.60,358.20 341.82,357.20 340.82,356.60"/>
    </edge>
    <edge id=":J1_w1" function="walkingarea">
        <lane id=":J1_w1_0" index="0" allow="pedestrian" speed="2.78" length="5.00" width="4.00" shape="353.20,363.60 355.20,363.60 360.40,361.60 360.40,359.60 358.20,359.71 356.40,360.04 355.00,360.60 354.00,361.38 353.40,362.38"/>
    </edge>
    <edge id=":J1_w2" function="walkingarea">
        <lane id=":J1_w2_0" index="0" allow="pedestrian" speed="2.78" length="5.00" width="4.00" shape="360.40,343.60 360.40,341.60 358.40,336.40 356.40,336.40 356.51,338.60 356.84,340.40 357.40,341.80 358.18,342.80 359.18,343.40"/>
    </edge>
    <edge id=":J1_w3" function="walkingarea">
        <lane id=":J1_w3_0" index="0" allow="pedestrian" speed="2.78" length="5.00" width="4.00" shape="346.80,336.40 344.80,336.40 339.60,338.40 339.60,340.40 341.80,340.29 343.60,339.96 345.00,339.40 346.00,338.62 346.60,337.62"/>
    </edge>
    <edge id=":J1E_taper_0" function="internal">
        <lane id=":J1E_taper_0_0" index="0" disallow="pedestrian" speed="15.65" length="8.54" shape="484.00,354.80 481.54,355.30 480.00,356.40 478.46,357.50 476.00,358.00"/>
        <lane id=":J1E_taper_0_1" index="1" disallow="pedestrian" speed="15.65" length="8.54" shape="484.00,351.60 481.54,352.10 480.00,353.20 478.46,354.30 476.00,354.80"/>
        <lane id=":J1E_taper_0_2" index="2" disallow="pedestrian" speed="15.65" length="8.54" shape="484.00,351.60 476.00,351.60"/>
    </edge>
    <edge id=":J1E_taper_w0" function="walkingarea">
        <lane id=":J1E_taper_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.62" width="2.00" shape="476.00,359.60 476.00,361.60 477.79,361.36 479.03,360.77 480.00,360.00 480.97,359.23 482.21,358.64 484.00,358.40 484.00,356.40 482.21,356.64 480.97,357.23 480.00,358.00 479.03,358.77 477.79,359.36"/>
    </edge>
    <edge id=":J1N_end_w0" function="walkingarea">
        <lane id=":J1N_end_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.40" width="2.00" shape="346.80,700.00 344.80,700.00 355.20,700.00 353.20,700.00"/>
    </edge>
    <edge id=":J1N_taper_0" function="internal">
        <lane id=":J1N_taper_0_0" index="0" disallow="pedestrian" speed="13.41" length="8.40" shape="348.40,454.00 347.90,451.54 346.80,450.00 345.70,448.46 345.20,446.00"/>
        <lane id=":J1N_taper_0_1" index="1" disallow="pedestrian" speed="13.41" length="8.40" shape="348.40,454.00 348.40,446.00"/>
    </edge>
    <edge id=":J1N_taper_w0" function="walkingarea">
        <lane id=":J1N_taper_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.62" width="2.00" shape="343.60,446.00 341.60,446.00 344.80,454.00 346.80,454.00 346.56,452.21 345.97,450.97 345.20,450.00 344.43,449.03 343.84,447.79"/>
    </edge>
    <edge id=":J1S_end_w0" function="walkingarea">
        <lane id=":J1S_end_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.40" width="2.00" shape="353.20,0.00 355.20,0.00 344.80,0.00 346.80,0.00"/>
    </edge>
    <edge id=":J1S_taper_0" function="internal">
        <lane id=":J1S_taper_0_0" index="0" disallow="pedestrian" speed="13.41" length="8.40" shape="351.60,246.00 352.10,248.46 353.20,250.00 354.30,251.54 354.80,254.00"/>
        <lane id=":J1S_taper_0_1" index="1" disallow="pedestrian" speed="13.41" length="8.40" shape="351.60,246.00 351.60,254.00"/>
    </edge>
    <edge id=":J1S_taper_w0" function="walkingarea">
        <lane id=":J1S_taper_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.62" width="2.00" shape="356.40,254.00 358.40,254.00 355.20,246.00 353.20,246.00 353.44,247.79 354.03,249.03 354.80,250.00 355.57,250.97 356.16,252.21"/>
    </edge>
    <edge id=":J1W_end_w0" function="walkingarea">
        <lane id=":J1W_end_w0_0" index="0" allow="pedestrian" speed="2.78" length="14.80" width="2.00" shape="0.00,343.60 0.00,341.60 0.00,358.40 0.00,356.40"/>
    </edge>
    <edge id=":J1W_taper_0" function="internal">
        <lane id=":J1W_taper_0_0" index="0" disallow="pedestrian" speed="15.65" length="8.54" shape="216.00,345.20 218.46,344.70 220.00,343.60 221.54,342.50 224.00,342.00"/>
        <lane id=":J1W_taper_0_1" index="1" disallow="pedestrian" speed="15.65" length="8.54" shape="216.00,348.40 218.46,347.90 220.00,346.80 221.54,345.70 224.00,345.20"/>
        <lane id=":J1W_taper_0_2" index="2" disallow="pedestrian" speed="15.65" length="8.54" shape="216.00,348.40 224.00,348.40"/>
    </edge>
    <edge id=":J1W_taper_w0" function="walkingarea">
        <lane id=":J1W_taper_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.62" width="2.00" shape="224.00,340.40 224.00,338.40 222.21,338.64 220.97,339.23 220.00,340.00 219.03,340.77 217.79,341.36 216.00,341.60 216.00,343.60 217.79,343.36 219.03,342.77 220.00,342.00 220.97,341.23 222.21,340.64"/>
    </edge>
    <edge id=":J2_0" function="internal">
        <lane id=":J2_0_0" index="0" disallow="pedestrian" speed="7.33" length="7.08" shape="745.20,363.60 744.85,359.75 743.80,357.00 743.60,356.81"/>
    </edge>
    <edge id=":J2_1" function="internal">
        <lane id=":J2_1_0" index="0" disallow="pedestrian" speed="13.41" length="27.43" shape="745.20,363.60 745.70,354.98 746.80,348.61 747.90,342.94 748.40,336.40"/>
    </edge>
    <edge id=":J2_2" function="internal">
        <lane id=":J2_2_0" index="0" disallow="pedestrian" speed="9.84" length="8.18" shape="748.40,363.60 749.15,356.95 749.79,355.60"/>
    </edge>
    <edge id=":J2_14" function="internal">
        <lane id=":J2_14_0" index="0" disallow="pedestrian" speed="7.33" length="4.64" shape="743.60,356.81 742.05,355.35 739.60,354.80"/>
    </edge>
    <edge id=":J2_15" function="internal">
        <lane id=":J2_15_0" index="0" disallow="pedestrian" speed="9.84" length="13.81" shape="749.79,355.60 751.40,352.20 755.15,349.35 760.40,348.40"/>
    </edge>
    <edge id=":J2_3" function="internal">
        <lane id=":J2_3_0" index="0" disallow="pedestrian" speed="7.33" length="7.08" shape="760.40,358.00 756.55,358.35 753.80,359.40 753.61,359.60"/>
    </edge>
    <edge id=":J2_4" function="internal">
        <lane id=":J2_4_0" index="0" disallow="pedestrian" speed="15.65" length="21.12" shape="760.40,358.00 754.19,357.50 750.00,356.40 745.81,355.30 739.60,354.80"/>
        <lane id=":J2_4_1" index="1" disallow="pedestrian" speed="15.65" length="21.12" shape="760.40,354.80 754.19,354.30 750.00,353.20 745.81,352.10 739.60,351.60"/>
    </edge>
    <edge id=":J2_6" function="internal">
        <lane id=":J2_6_0" index="0" disallow="pedestrian" speed="9.84" length="5.47" shape="760.40,351.60 755.15,350.65 755.04,350.57"/>
    </edge>
    <edge id=":J2_16" function="internal">
        <lane id=":J2_16_0" index="0" disallow="pedestrian" speed="7.33" length="4.64" shape="753.61,359.60 752.15,361.15 751.60,363.60"/>
    </edge>
    <edge id=":J2_17" function="internal">
        <lane id=":J2_17_0" index="0" disallow="pedestrian" speed="9.84" length="16.52" shape="755.04,350.57 751.40,347.80 749.15,343.05 748.40,336.40"/>
    </edge>
    <edge id=":J2_7" function="internal">
        <lane id=":J2_7_0" index="0" disallow="pedestrian" speed="7.33" length="7.08" shape="754.80,336.40 755.15,340.25 756.20,343.00 756.40,343.19"/>
    </edge>
    <edge id=":J2_8" function="internal">
        <lane id=":J2_8_0" index="0" disallow="pedestrian" speed="13.41" length="27.43" shape="754.80,336.40 754.30,345.02 753.20,351.39 752.10,357.06 751.60,363.60"/>
    </edge>
    <edge id=":J2_9" function="internal">
        <lane id=":J2_9_0" index="0" disallow="pedestrian" speed="9.84" length="8.18" shape="751.60,336.40 750.85,343.05 750.21,344.40"/>
    </edge>
    <edge id=":J2_18" function="internal">
        <lane id=":J2_18_0" index="0" disallow="pedestrian" speed="7.33" length="4.64" shape="756.40,343.19 757.95,344.65 760.40,345.20"/>
    </edge>
    <edge id=":J2_19" function="internal">
        <lane id=":J2_19_0" index="0" disallow="pedestrian" speed="9.84" length="13.81" shape="750.21,344.40 748.60,347.80 744.85,350.65 739.60,351.60"/>
    </edge>
    <edge id=":J2_10" function="internal">
        <lane id=":J2_10_0" index="0" disallow="pedestrian" speed="7.33" length="7.08" shape="739.60,342.00 743.45,341.65 746.20,340.60 746.39,340.40"/>
    </edge>
    <edge id=":J2_11" function="internal">
        <lane id=":J2_11_0" index="0" disallow="pedestrian" speed="15.65" length="21.12" shape="739.60,342.00 745.81,342.50 750.00,343.60 754.19,344.70 760.40,345.20"/>
        <lane id=":J2_11_1" index="1" disallow="pedestrian" speed="15.65" length="21.12" shape="739.60,345.20 745.81,345.70 750.00,346.80 754.19,347.90 760.40,348.40"/>
    </edge>
    <edge id=":J2_13" function="internal">
        <lane id=":J2_13_0" index="0" disallow="pedestrian" speed="9.84" length="5.47" shape="739.60,348.40 744.85,349.35 744.96,349.43"/>
    </edge>
    <edge id=":J2_20" function="internal">
        <lane id=":J2_20_0" index="0" disallow="pedestrian" speed="7.33" length="4.64" shape="746.39,340.40 747.85,338.85 748.40,336.40"/>
    </edge>
    <edge id=":J2_21" function="internal">
        <lane id=":J2_21_0" index="0" disallow="pedestrian" speed="9.84" length="16.52" shape="744.96,349.43 748.60,352.20 750.85,356.95 751.60,363.60"/>
    </edge>
    <edge id=":J2_c0" function="crossing" crossingEdges="J2N_out J2N_bay">
        <lane id=":J2_c0_0" index="0" allow="pedestrian" speed="2.78" length="9.60" width="4.00" shape="753.20,361.60 743.60,361.60" outlineShape="753.20,363.60 743.60,363.60 743.49,361.40 743.16,359.60 743.60,359.60 753.20,359.60 755.52,360.40 755.00,360.60 754.00,361.38 753.40,362.38"/>
    </edge>
    <edge id=":J2_c1" function="crossing" crossingEdges="J3W J2E_bay">
        <lane id=":J2_c1_0" index="0" allow="pedestrian" speed="2.78" length="16.00" width="4.00" shape="758.40,343.60 758.40,359.60" outlineShape="760.40,343.60 760.40,359.60 758.20,359.71 756.40,360.04 756.40,359.60 756.40,343.60 757.20,341.28 757.40,341.80 758.18,342.80 759.18,343.40"/>
    </edge>
    <edge id=":J2_c2" function="crossing" crossingEdges="J2S_out J2S_bay">
        <lane id=":J2_c2_0" index="0" allow="pedestrian" speed="2.78" length="9.60" width="4.00" shape="746.80,338.40 756.40,338.40" outlineShape="746.80,336.40 756.40,336.40 756.51,338.60 756.84,340.40 756.40,340.40 746.80,340.40 744.48,339.60 745.00,339.40 746.00,338.62 746.60,337.62"/>
    </edge>
    <edge id=":J2_c3" function="crossing" crossingEdges="J1E J2W_bay">
        <lane id=":J2_c3_0" index="0" allow="pedestrian" speed="2.78" length="16.00" width="4.00" shape="741.60,356.40 741.60,340.40" outlineShape="739.60,356.40 739.60,340.40 741.80,340.29 743.60,339.96 743.60,340.40 743.60,356.40 742.80,358.72 742.60,358.20 741.82,357.20 740.82,356.60"/>
    </edge>
    <edge id=":J2_w0" function="walkingarea">
        <lane id=":J2_w0_0" index="0" allow="pedestrian" speed="2.78" length="5.00" width="4.00" shape="739.60,356.40 739.60,358.40 741.60,363.60 743.60,363.60 743.49,361.40 743.16,359.60 742.60,358.20 741.82,357.20 740.82,356.60"/>
    </edge>
    <edge id=":J2_w1" function="walkingarea">
        <lane id=":J2_w1_0" index="0" allow="pedestrian" speed="2.78" length="5.00" width="4.00" shape="753.20,363.60 755.20,363.60 760.40,361.60 760.40,359.60 758.20,359.71 756.40,360.04 755.00,360.60 754.00,361.38 753.40,362.38"/>
    </edge>
    <edge id=":J2_w2" function="walkingarea">
        <lane id=":J2_w2_0" index="0" allow="pedestrian" speed="2.78" length="5.00" width="4.00" shape="760.40,343.60 760.40,341.60 758.40,336.40 756.40,336.40 756.51,338.60 756.84,340.40 757.40,341.80 758.18,342.80 759.18,343.40"/>
    </edge>
    <edge id=":J2_w3" function="walkingarea">
        <lane id=":J2_w3_0" index="0" allow="pedestrian" speed="2.78" length="5.00" width="4.00" shape="746.80,336.40 744.80,336.40 739.60,338.40 739.60,340.40 741.80,340.29 743.60,339.96 745.00,339.40 746.00,338.62 746.60,337.62"/>
    </edge>
    <edge id=":J2E_taper_0" function="internal">
        <lane id=":J2E_taper_0_0" index="0" disallow="pedestrian" speed="15.65" length="8.54" shape="884.00,354.80 881.54,355.30 880.00,356.40 878.46,357.50 876.00,358.00"/>
        <lane id=":J2E_taper_0_1" index="1" disallow="pedestrian" speed="15.65" length="8.54" shape="884.00,351.60 881.54,352.10 880.00,353.20 878.46,354.30 876.00,354.80"/>
        <lane id=":J2E_taper_0_2" index="2" disallow="pedestrian" speed="15.65" length="8.54" shape="884.00,351.60 876.00,351.60"/>
    </edge>
    <edge id=":J2E_taper_w0" function="walkingarea">
        <lane id=":J2E_taper_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.62" width="2.00" shape="876.00,359.60 876.00,361.60 877.79,361.36 879.03,360.77 880.00,360.00 880.97,359.23 882.21,358.64 884.00,358.40 884.00,356.40 882.21,356.64 880.97,357.23 880.00,358.00 879.03,358.77 877.79,359.36"/>
    </edge>
    <edge id=":J2N_end_w0" function="walkingarea">
        <lane id=":J2N_end_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.40" width="2.00" shape="746.80,700.00 744.80,700.00 755.20,700.00 753.20,700.00"/>
    </edge>
    <edge id=":J2N_taper_0" function="internal">
        <lane id=":J2N_taper_0_0" index="0" disallow="pedestrian" speed="13.41" length="8.40" shape="748.40,454.00 747.90,451.54 746.80,450.00 745.70,448.46 745.20,446.00"/>
        <lane id=":J2N_taper_0_1" index="1" disallow="pedestrian" speed="13.41" length="8.40" shape="748.40,454.00 748.40,446.00"/>
    </edge>
    <edge id=":J2N_taper_w0" function="walkingarea">
        <lane id=":J2N_taper_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.62" width="2.00" shape="743.60,446.00 741.60,446.00 744.80,454.00 746.80,454.00 746.56,452.21 745.97,450.97 745.20,450.00 744.43,449.03 743.84,447.79"/>
    </edge>
    <edge id=":J2S_end_w0" function="walkingarea">
        <lane id=":J2S_end_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.40" width="2.00" shape="753.20,0.00 755.20,0.00 744.80,0.00 746.80,0.00"/>
    </edge>
    <edge id=":J2S_taper_0" function="internal">
        <lane id=":J2S_taper_0_0" index="0" disallow="pedestrian" speed="13.41" length="8.40" shape="751.60,246.00 752.10,248.46 753.20,250.00 754.30,251.54 754.80,254.00"/>
        <lane id=":J2S_taper_0_1" index="1" disallow="pedestrian" speed="13.41" length="8.40" shape="751.60,246.00 751.60,254.00"/>
    </edge>
    <edge id=":J2S_taper_w0" function="walkingarea">
        <lane id=":J2S_taper_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.62" width="2.00" shape="756.40,254.00 758.40,254.00 755.20,246.00 753.20,246.00 753.44,247.79 754.03,249.03 754.80,250.00 755.57,250.97 756.16,252.21"/>
    </edge>
    <edge id=":J2W_taper_0" function="internal">
        <lane id=":J2W_taper_0_0" index="0" disallow="pedestrian" speed="15.65" length="8.54" shape="616.00,345.20 618.46,344.70 620.00,343.60 621.54,342.50 624.00,342.00"/>
        <lane id=":J2W_taper_0_1" index="1" disallow="pedestrian" speed="15.65" length="8.54" shape="616.00,348.40 618.46,347.90 620.00,346.80 621.54,345.70 624.00,345.20"/>
        <lane id=":J2W_taper_0_2" index="2" disallow="pedestrian" speed="15.65" length="8.54" shape="616.00,348.40 624.00,348.40"/>
    </edge>
    <edge id=":J2W_taper_w0" function="walkingarea">
        <lane id=":J2W_taper_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.62" width="2.00" shape="624.00,340.40 624.00,338.40 622.21,338.64 620.97,339.23 620.00,340.00 619.03,340.77 617.79,341.36 616.00,341.60 616.00,343.60 617.79,343.36 619.03,342.77 620.00,342.00 620.97,341.23 622.21,340.64"/>
    </edge>
    <edge id=":J3_0" function="internal">
        <lane id=":J3_0_0" index="0" disallow="pedestrian" speed="7.33" length="7.08" shape="1245.20,363.60 1244.85,359.75 1243.80,357.00 1243.60,356.81"/>
    </edge>
    <edge id=":J3_1" function="internal">
        <lane id=":J3_1_0" index="0" disallow="pedestrian" speed="13.41" length="27.43" shape="1245.20,363.60 1245.70,354.98 1246.80,348.61 1247.90,342.94 1248.40,336.40"/>
    </edge>
    <edge id=":J3_2" function="internal">
        <lane id=":J3_2_0" index="0" disallow="pedestrian" speed="9.84" length="8.18" shape="1248.40,363.60 1249.15,356.95 1249.79,355.60"/>
    </edge>
    <edge id=":J3_14" function="internal">
        <lane id=":J3_14_0" index="0" disallow="pedestrian" speed="7.33" length="4.64" shape="1243.60,356.81 1242.05,355.35 1239.60,354.80"/>
    </edge>
    <edge id=":J3_15" function="internal">
        <lane id=":J3_15_0" index="0" disallow="pedestrian" speed="9.84" length="13.81" shape="1249.79,355.60 1251.40,352.20 1255.15,349.35 1260.40,348.40"/>
    </edge>
    <edge id=":J3_3" function="internal">
        <lane id=":J3_3_0" index="0" disallow="pedestrian" speed="7.33" length="7.08" shape="1260.40,358.00 1256.55,358.35 1253.80,359.40 1253.61,359.60"/>
    </edge>
    <edge id=":J3_4" function="internal">
        <lane id=":J3_4_0" index="0" disallow="pedestrian" speed="15.65" length="21.12" shape="1260.40,358.00 1254.19,357.50 1250.00,356.40 1245.81,355.30 1239.60,354.80"/>
        <lane id=":J3_4_1" index="1" disallow="pedestrian" speed="15.65" length="21.12" shape="1260.40,354.80 1254.19,354.30 1250.00,353.20 1245.81,352.10 1239.60,351.60"/>
    </edge>
    <edge id=":J3_6" function="internal">
        <lane id=":J3_6_0" index="0" disallow="pedestrian" speed="9.84" length="5.47" shape="1260.40,351.60 1255.15,350.65 1255.04,350.57"/>
    </edge>
    <edge id=":J3_16" function="internal">
        <lane id=":J3_16_0" index="0" disallow="pedestrian" speed="7.33" length="4.64" shape="1253.61,359.60 1252.15,361.15 1251.60,363.60"/>
    </edge>
    <edge id=":J3_17" function="internal">
        <lane id=":J3_17_0" index="0" disallow="pedestrian" speed="9.84" length="16.52" shape="1255.04,350.57 1251.40,347.80 1249.15,343.05 1248.40,336.40"/>
    </edge>
    <edge id=":J3_7" function="internal">
        <lane id=":J3_7_0" index="0" disallow="pedestrian" speed="7.33" length="7.08" shape="1254.80,336.40 1255.15,340.25 1256.20,343.00 1256.40,343.19"/>
    </edge>
    <edge id=":J3_8" function="internal">
        <lane id=":J3_8_0" index="0" disallow="pedestrian" speed="13.41" length="27.43" shape="1254.80,336.40 1254.30,345.02 1253.20,351.39 1252.10,357.06 1251.60,363.60"/>
    </edge>
    <edge id=":J3_9" function="internal">
        <lane id=":J3_9_0" index="0" disallow="pedestrian" speed="9.84" length="8.18" shape="1251.60,336.40 1250.85,343.05 1250.21,344.40"/>
    </edge>
    <edge id=":J3_18" function="internal">
        <lane id=":J3_18_0" index="0" disallow="pedestrian" speed="7.33" length="4.64" shape="1256.40,343.19 1257.95,344.65 1260.40,345.20"/>
    </edge>
    <edge id=":J3_19" function="internal">
        <lane id=":J3_19_0" index="0" disallow="pedestrian" speed="9.84" length="13.81" shape="1250.21,344.40 1248.60,347.80 1244.85,350.65 1239.60,351.60"/>
    </edge>
    <edge id=":J3_10" function="internal">
        <lane id=":J3_10_0" index="0" disallow="pedestrian" speed="7.33" length="7.08" shape="1239.60,342.00 1243.45,341.65 1246.20,340.60 1246.39,340.40"/>
    </edge>
    <edge id=":J3_11" function="internal">
        <lane id=":J3_11_0" index="0" disallow="pedestrian" speed="15.65" length="21.12" shape="1239.60,342.00 1245.81,342.50 1250.00,343.60 1254.19,344.70 1260.40,345.20"/>
        <lane id=":J3_11_1" index="1" disallow="pedestrian" speed="15.65" length="21.12" shape="1239.60,345.20 1245.81,345.70 1250.00,346.80 1254.19,347.90 1260.40,348.40"/>
    </edge>
    <edge id=":J3_13" function="internal">
        <lane id=":J3_13_0" index="0" disallow="pedestrian" speed="9.84" length="5.47" shape="1239.60,348.40 1244.85,349.35 1244.96,349.43"/>
    </edge>
    <edge id=":J3_20" function="internal">
        <lane id=":J3_20_0" index="0" disallow="pedestrian" speed="7.33" length="4.64" shape="1246.39,340.40 1247.85,338.85 1248.40,336.40"/>
    </edge>
    <edge id=":J3_21" function="internal">
        <lane id=":J3_21_0" index="0" disallow="pedestrian" speed="9.84" length="16.52" shape="1244.96,349.43 1248.60,352.20 1250.85,356.95 1251.60,363.60"/>
    </edge>
    <edge id=":J3_c0" function="crossing" crossingEdges="J3N_out J3N_bay">
        <lane id=":J3_c0_0" index="0" allow="pedestrian" speed="2.78" length="9.60" width="4.00" shape="1253.20,361.60 1243.60,361.60" outlineShape="1253.30,363.60 1243.50,363.60 1243.49,361.40 1243.16,359.60 1243.60,359.60 1253.20,359.60 1255.52,360.40 1255.00,360.60 1254.00,361.38 1253.40,362.38"/>
    </edge>
    <edge id=":J3_c1" function="crossing" crossingEdges="J3E_out J3E_bay">
        <lane id=":J3_c1_0" index="0" allow="pedestrian" speed="2.78" length="16.00" width="4.00" shape="1258.40,343.60 1258.40,359.60" outlineShape="1260.40,343.60 1260.40,359.60 1258.20,359.71 1256.40,360.04 1256.40,359.60 1256.40,343.60 1257.20,341.28 1257.40,341.80 1258.18,342.80 1259.18,343.40"/>
    </edge>
    <edge id=":J3_c2" function="crossing" crossingEdges="J3S_out J3S_bay">
        <lane id=":J3_c2_0" index="0" allow="pedestrian" speed="2.78" length="9.60" width="4.00" shape="1246.80,338.40 1256.40,338.40" outlineShape="1246.70,336.40 1256.50,336.40 1256.51,338.60 1256.84,340.40 1256.40,340.40 1246.80,340.40 1244.48,339.60 1245.00,339.40 1246.00,338.62 1246.60,337.62"/>
    </edge>
    <edge id=":J3_c3" function="crossing" crossingEdges="J2E J3W_bay">
        <lane id=":J3_c3_0" index="0" allow="pedestrian" speed="2.78" length="16.00" width="4.00" shape="1241.60,356.40 1241.60,340.40" outlineShape="1239.60,356.40 1239.60,340.40 1241.80,340.29 1243.60,339.96 1243.60,340.40 1243.60,356.40 1242.80,358.72 1242.60,358.20 1241.82,357.20 1240.82,356.60"/>
    </edge>
    <edge id=":J3_w0" function="walkingarea">
        <lane id=":J3_w0_0" index="0" allow="pedestrian" speed="2.78" length="5.00" width="4.00" shape="1239.60,356.40 1239.60,358.40 1241.60,363.60 1243.60,363.60 1243.49,361.40 1243.16,359.60 1242.60,358.20 1241.82,357.20 1240.82,356.60"/>
    </edge>
    <edge id=":J3_w1" function="walkingarea">
        <lane id=":J3_w1_0" index="0" allow="pedestrian" speed="2.78" length="5.00" width="4.00" shape="1253.20,363.60 1255.20,363.60 1260.40,361.60 1260.40,359.60 1258.20,359.71 1256.40,360.04 1255.00,360.60 1254.00,361.38 1253.40,362.38"/>
    </edge>
    <edge id=":J3_w2" function="walkingarea">
        <lane id=":J3_w2_0" index="0" allow="pedestrian" speed="2.78" length="5.00" width="4.00" shape="1260.40,343.60 1260.40,341.60 1258.40,336.40 1256.40,336.40 1256.51,338.60 1256.84,340.40 1257.40,341.80 1258.18,342.80 1259.18,343.40"/>
    </edge>
    <edge id=":J3_w3" function="walkingarea">
        <lane id=":J3_w3_0" index="0" allow="pedestrian" speed="2.78" length="5.00" width="4.00" shape="1246.80,336.40 1244.80,336.40 1239.60,338.40 1239.60,340.40 1241.80,340.29 1243.60,339.96 1245.00,339.40 1246.00,338.62 1246.60,337.62"/>
    </edge>
    <edge id=":J3E_end_w0" function="walkingarea">
        <lane id=":J3E_end_w0_0" index="0" allow="pedestrian" speed="2.78" length="14.80" width="2.00" shape="1600.00,356.40 1600.00,358.40 1600.00,341.60 1600.00,343.60"/>
    </edge>
    <edge id=":J3E_taper_0" function="internal">
        <lane id=":J3E_taper_0_0" index="0" disallow="pedestrian" speed="15.65" length="8.54" shape="1384.00,354.80 1381.54,355.30 1380.00,356.40 1378.46,357.50 1376.00,358.00"/>
        <lane id=":J3E_taper_0_1" index="1" disallow="pedestrian" speed="15.65" length="8.54" shape="1384.00,351.60 1381.54,352.10 1380.00,353.20 1378.46,354.30 1376.00,354.80"/>
        <lane id=":J3E_taper_0_2" index="2" disallow="pedestrian" speed="15.65" length="8.54" shape="1384.00,351.60 1376.00,351.60"/>
    </edge>
    <edge id=":J3E_taper_w0" function="walkingarea">
        <lane id=":J3E_taper_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.62" width="2.00" shape="1376.00,359.60 1376.00,361.60 1377.79,361.36 1379.03,360.77 1380.00,360.00 1380.97,359.23 1382.21,358.64 1384.00,358.40 1384.00,356.40 1382.21,356.64 1380.97,357.23 1380.00,358.00 1379.03,358.77 1377.79,359.36"/>
    </edge>
    <edge id=":J3N_end_w0" function="walkingarea">
        <lane id=":J3N_end_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.40" width="2.00" shape="1246.80,700.00 1244.80,700.00 1255.20,700.00 1253.20,700.00"/>
    </edge>
    <edge id=":J3N_taper_0" function="internal">
        <lane id=":J3N_taper_0_0" index="0" disallow="pedestrian" speed="13.41" length="8.40" shape="1248.40,454.00 1247.90,451.54 1246.80,450.00 1245.70,448.46 1245.20,446.00"/>
        <lane id=":J3N_taper_0_1" index="1" disallow="pedestrian" speed="13.41" length="8.40" shape="1248.40,454.00 1248.40,446.00"/>
    </edge>
    <edge id=":J3N_taper_w0" function="walkingarea">
        <lane id=":J3N_taper_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.62" width="2.00" shape="1243.60,446.00 1241.60,446.00 1244.80,454.00 1246.80,454.00 1246.56,452.21 1245.97,450.97 1245.20,450.00 1244.43,449.03 1243.84,447.79"/>
    </edge>
    <edge id=":J3S_end_w0" function="walkingarea">
        <lane id=":J3S_end_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.40" width="2.00" shape="1253.20,0.00 1255.20,0.00 1244.80,0.00 1246.80,0.00"/>
    </edge>
    <edge id=":J3S_taper_0" function="internal">
        <lane id=":J3S_taper_0_0" index="0" disallow="pedestrian" speed="13.41" length="8.40" shape="1251.60,246.00 1252.10,248.46 1253.20,250.00 1254.30,251.54 1254.80,254.00"/>
        <lane id=":J3S_taper_0_1" index="1" disallow="pedestrian" speed="13.41" length="8.40" shape="1251.60,246.00 1251.60,254.00"/>
    </edge>
    <edge id=":J3S_taper_w0" function="walkingarea">
        <lane id=":J3S_taper_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.62" width="2.00" shape="1256.40,254.00 1258.40,254.00 1255.20,246.00 1253.20,246.00 1253.44,247.79 1254.03,249.03 1254.80,250.00 1255.57,250.97 1256.16,252.21"/>
    </edge>
    <edge id=":J3W_taper_0" function="internal">
        <lane id=":J3W_taper_0_0" index="0" disallow="pedestrian" speed="15.65" length="8.54" shape="1116.00,345.20 1118.46,344.70 1120.00,343.60 1121.54,342.50 1124.00,342.00"/>
        <lane id=":J3W_taper_0_1" index="1" disallow="pedestrian" speed="15.65" length="8.54" shape="1116.00,348.40 1118.46,347.90 1120.00,346.80 1121.54,345.70 1124.00,345.20"/>
        <lane id=":J3W_taper_0_2" index="2" disallow="pedestrian" speed="15.65" length="8.54" shape="1116.00,348.40 1124.00,348.40"/>
    </edge>
    <edge id=":J3W_taper_w0" function="walkingarea">
        <lane id=":J3W_taper_w0_0" index="0" allow="pedestrian" speed="2.78" length="8.62" width="2.00" shape="1124.00,340.40 1124.00,338.40 1122.21,338.64 1120.97,339.23 1120.00,340.00 1119.03,340.77 1117.79,341.36 1116.00,341.60 1116.00,343.60 1117.79,343.36 1119.03,342.77 1120.00,342.00 1120.97,341.23 1122.21,340.64"/>
    </edge>

    <edge id="J1E" from="J2" to="J1E_taper" priority="2">
        <lane id="J1E_0" index="0" allow="pedestrian" speed="15.65" length="255.60" width="2.00" shape="739.60,357.40 484.00,357.40"/>
        <lane id="J1E_1" index="1" disallow="pedestrian" speed="15.65" length="255.60" shape="739.60,354.80 484.00,354.80"/>
        <lane id="J1E_2" index="2" disallow="pedestrian" speed="15.65" length="255.60" shape="739.60,351.60 484.00,351.60"/>
    </edge>
    <edge id="J1E_bay" from="J1E_taper" to="J1" priority="2">
        <lane id="J1E_bay_0" index="0" allow="pedestrian" speed="15.65" length="115.60" width="2.00" shape="476.00,360.60 360.40,360.60"/>
        <lane id="J1E_bay_1" index="1" disallow="pedestrian" speed="15.65" length="115.60" shape="476.00,358.00 360.40,358.00"/>
        <lane id="J1E_bay_2" index="2" disallow="pedestrian" speed="15.65" length="115.60" shape="476.00,354.80 360.40,354.80"/>
        <lane id="J1E_bay_3" index="3" disallow="pedestrian" speed="15.65" length="115.60" shape="476.00,351.60 360.40,351.60"/>
    </edge>
    <edge id="J1N" from="J1N_end" to="J1N_taper" priority="1">
        <lane id="J1N_0" index="0" allow="pedestrian" speed="13.41" length="246.00" width="2.00" shape="345.80,700.00 345.80,454.00"/>
        <lane id="J1N_1" index="1" disallow="pedestrian" speed="13.41" length="246.00" shape="348.40,700.00 348.40,454.00"/>
    </edge>
    <edge id="J1N_bay" from="J1N_taper" to="J1" priority="1">
        <lane id="J1N_bay_0" index="0" allow="pedestrian" speed="13.41" length="82.40" width="2.00" shape="342.60,446.00 342.60,363.60"/>
        <lane id="J1N_bay_1" index="1" disallow="pedestrian" speed="13.41" length="82.40" shape="345.20,446.00 345.20,363.60"/>
        <lane id="J1N_bay_2" index="2" disallow="pedestrian" speed="13.41" length="82.40" shape="348.40,446.00 348.40,363.60"/>
    </edge>
    <edge id="J1N_out" from="J1" to="J1N_end" priority="1">
        <lane id="J1N_out_0" index="0" allow="pedestrian" speed="13.41" length="336.40" width="2.00" shape="354.20,363.60 354.20,700.00"/>
        <lane id="J1N_out_1" index="1" disallow="pedestrian" speed="13.41" length="336.40" shape="351.60,363.60 351.60,700.00"/>
    </edge>
    <edge id="J1S" from="J1S_end" to="J1S_taper" priority="1">
        <lane id="J1S_0" index="0" allow="pedestrian" speed="13.41" length="246.00" width="2.00" shape="354.20,0.00 354.20,246.00"/>
        <lane id="J1S_1" index="1" disallow="pedestrian" speed="13.41" length="246.00" shape="351.60,0.00 351.60,246.00"/>
    </edge>
    <edge id="J1S_bay" from="J1S_taper" to="J1" priority="1">
        <lane id="J1S_bay_0" index="0" allow="pedestrian" speed="13.41" length="82.40" width="2.00" shape="357.40,254.00 357.40,336.40"/>
        <lane id="J1S_bay_1" index="1" disallow="pedestrian" speed="13.41" length="82.40" shape="354.80,254.00 354.80,336.40"/>
        <lane id="J1S_bay_2" index="2" disallow="pedestrian" speed="13.41" length="82.40" shape="351.60,254.00 351.60,336.40"/>
    </edge>
    <edge id="J1S_out" from="J1" to="J1S_end" priority="1">
        <lane id="J1S_out_0" index="0" allow="pedestrian" speed="13.41" length="336.40" width="2.00" shape="345.80,336.40 345.80,0.00"/>
        <lane id="J1S_out_1" index="1" disallow="pedestrian" speed="13.41" length="336.40" shape="348.40,336.40 348.40,0.00"/>
    </edge>
    <edge id="J1W" from="J1W_end" to="J1W_taper" priority="2">
        <lane id="J1W_0" index="0" allow="pedestrian" speed="15.65" length="216.00" width="2.00" shape="0.00,342.60 216.00,342.60"/>
        <lane id="J1W_1" index="1" disallow="pedestrian" speed="15.65" length="216.00" shape="0.00,345.20 216.00,345.20"/>
        <lane id="J1W_2" index="2" disallow="pedestrian" speed="15.65" length="216.00" shape="0.00,348.40 216.00,348.40"/>
    </edge>
    <edge id="J1W_bay" from="J1W_taper" to="J1" priority="2">
        <lane id="J1W_bay_0" index="0" allow="pedestrian" speed="15.65" length="115.60" width="2.00" shape="224.00,339.40 339.60,339.40"/>
        <lane id="J1W_bay_1" index="1" disallow="pedestrian" speed="15.65" length="115.60" shape="224.00,342.00 339.60,342.00"/>
        <lane id="J1W_bay_2" index="2" disallow="pedestrian" speed="15.65" length="115.60" shape="224.00,345.20 339.60,345.20"/>
        <lane id="J1W_bay_3" index="3" disallow="pedestrian" speed="15.65" length="115.60" shape="224.00,348.40 339.60,348.40"/>
    </edge>
    <edge id="J1W_out" from="J1" to="J1W_end" priority="2">
        <lane id="J1W_out_0" index="0" allow="pedestrian" speed="15.65" length="339.60" width="2.00" shape="339.60,357.40 0.00,357.40"/>
        <lane id="J1W_out_1" index="1" disallow="pedestrian" speed="15.65" length="339.60" shape="339.60,354.80 0.00,354.80"/>
        <lane id="J1W_out_2" index="2" disallow="pedestrian" speed="15.65" length="339.60" shape="339.60,351.60 0.00,351.60"/>
    </edge>
    <edge id="J2E" from="J3" to="J2E_taper" priority="2">
        <lane id="J2E_0" index="0" allow="pedestrian" speed="15.65" length="355.60" width="2.00" shape="1239.60,357.40 884.00,357.40"/>
        <lane id="J2E_1" index="1" disallow="pedestrian" speed="15.65" length="355.60" shape="1239.60,354.80 884.00,354.80"/>
        <lane id="J2E_2" index="2" disallow="pedestrian" speed="15.65" length="355.60" shape="1239.60,351.60 884.00,351.60"/>
    </edge>
    <edge id="J2E_bay" from="J2E_taper" to="J2" priority="2">
        <lane id="J2E_bay_0" index="0" allow="pedestrian" speed="15.65" length="115.60" width="2.00" shape="876.00,360.60 760.40,360.60"/>
        <lane id="J2E_bay_1" index="1" disallow="pedestrian" speed="15.65" length="115.60" shape="876.00,358.00 760.40,358.00"/>
        <lane id="J2E_bay_2" index="2" disallow="pedestrian" speed="15.65" length="115.60" shape="876.00,354.80 760.40,354.80"/>
        <lane id="J2E_bay_3" index="3" disallow="pedestrian" speed="15.65" length="115.60" shape="876.00,351.60 760.40,351.60"/>
    </edge>
    <edge id="J2N" from="J2N_end" to="J2N_taper" priority="1">
        <lane id="J2N_0" index="0" allow="pedestrian" speed="13.41" length="246.00" width="2.00" shape="745.80,700.00 745.80,454.00"/>
        <lane id="J2N_1" index="1" disallow="pedestrian" speed="13.41" length="246.00" shape="748.40,700.00 748.40,454.00"/>
    </edge>
    <edge id="J2N_bay" from="J2N_taper" to="J2" priority="1">
        <lane id="J2N_bay_0" index="0" allow="pedestrian" speed="13.41" length="82.40" width="2.00" shape="742.60,446.00 742.60,363.60"/>
        <lane id="J2N_bay_1" index="1" disallow="pedestrian" speed="13.41" length="82.40" shape="745.20,446.00 745.20,363.60"/>
        <lane id="J2N_bay_2" index="2" disallow="pedestrian" speed="13.41" length="82.40" shape="748.40,446.00 748.40,363.60"/>
    </edge>
    <edge id="J2N_out" from="J2" to="J2N_end" priority="1">
        <lane id="J2N_out_0" index="0" allow="pedestrian" speed="13.41" length="336.40" width="2.00" shape="754.20,363.60 754.20,700.00"/>
        <lane id="J2N_out_1" index="1" disallow="pedestrian" speed="13.41" length="336.40" shape="751.60,363.60 751.60,700.00"/>
    </edge>
    <edge id="J2S" from="J2S_end" to="J2S_taper" priority="1">
        <lane id="J2S_0" index="0" allow="pedestrian" speed="13.41" length="246.00" width="2.00" shape="754.20,0.00 754.20,246.00"/>
        <lane id="J2S_1" index="1" disallow="pedestrian" speed="13.41" length="246.00" shape="751.60,0.00 751.60,246.00"/>
    </edge>
    <edge id="J2S_bay" from="J2S_taper" to="J2" priority="1">
        <lane id="J2S_bay_0" index="0" allow="pedestrian" speed="13.41" length="82.40" width="2.00" shape="757.40,254.00 757.40,336.40"/>
        <lane id="J2S_bay_1" index="1" disallow="pedestrian" speed="13.41" length="82.40" shape="754.80,254.00 754.80,336.40"/>
        <lane id="J2S_bay_2" index="2" disallow="pedestrian" speed="13.41" length="82.40" shape="751.60,254.00 751.60,336.40"/>
    </edge>
    <edge id="J2S_out" from="J2" to="J2S_end" priority="1">
        <lane id="J2S_out_0" index="0" allow="pedestrian" speed="13.41" length="336.40" width="2.00" shape="745.80,336.40 745.80,0.00"/>
        <lane id="J2S_out_1" index="1" disallow="pedestrian" speed="13.41" length="336.40" shape="748.40,336.40 748.40,0.00"/>
    </edge>
    <edge id="J2W" from="J1" to="J2W_taper" priority="2">
        <lane id="J2W_0" index="0" allow="pedestrian" speed="15.65" length="255.60" width="2.00" shape="360.40,342.60 616.00,342.60"/>
        <lane id="J2W_1" index="1" disallow="pedestrian" speed="15.65" length="255.60" shape="360.40,345.20 616.00,345.20"/>
        <lane id="J2W_2" index="2" disallow="pedestrian" speed="15.65" length="255.60" shape="360.40,348.40 616.00,348.40"/>
    </edge>
    <edge id="J2W_bay" from="J2W_taper" to="J2" priority="2">
        <lane id="J2W_bay_0" index="0" allow="pedestrian" speed="15.65" length="115.60" width="2.00" shape="624.00,339.40 739.60,339.40"/>
        <lane id="J2W_bay_1" index="1" disallow="pedestrian" speed="15.65" length="115.60" shape="624.00,342.00 739.60,342.00"/>
        <lane id="J2W_bay_2" index="2" disallow="pedestrian" speed="15.65" length="115.60" shape="624.00,345.20 739.60,345.20"/>
        <lane id="J2W_bay_3" index="3" disallow="pedestrian" speed="15.65" length="115.60" shape="624.00,348.40 739.60,348.40"/>
    </edge>
    <edge id="J3E" from="J3E_end" to="J3E_taper" priority="2">
        <lane id="J3E_0" index="0" allow="pedestrian" speed="15.65" length="216.00" width="2.00" shape="1600.00,357.40 1384.00,357.40"/>
        <lane id="J3E_1" index="1" disallow="pedestrian" speed="15.65" length="216.00" shape="1600.00,354.80 1384.00,354.80"/>
        <lane id="J3E_2" index="2" disallow="pedestrian" speed="15.65" length="216.00" shape="1600.00,351.60 1384.00,351.60"/>
    </edge>
    <edge id="J3E_bay" from="J3E_taper" to="J3" priority="2">
        <lane id="J3E_bay_0" index="0" allow="pedestrian" speed="15.65" length="115.60" width="2.00" shape="1376.00,360.60 1260.40,360.60"/>
        <lane id="J3E_bay_1" index="1" disallow="pedestrian" speed="15.65" length="115.60" shape="1376.00,358.00 1260.40,358.00"/>
        <lane id="J3E_bay_2" index="2" disallow="pedestrian" speed="15.65" length="115.60" shape="1376.00,354.80 1260.40,354.80"/>
        <lane id="J3E_bay_3" index="3" disallow="pedestrian" speed="15.65" length="115.60" shape="1376.00,351.60 1260.40,351.60"/>
    </edge>
    <edge id="J3E_out" from="J3" to="J3E_end" priority="2">
        <lane id="J3E_out_0" index="0" allow="pedestrian" speed="15.65" length="339.60" width="2.00" shape="1260.40,342.60 1600.00,342.60"/>
        <lane id="J3E_out_1" index="1" disallow="pedestrian" speed="15.65" length="339.60" shape="1260.40,345.20 1600.00,345.20"/>
        <lane id="J3E_out_2" index="2" disallow="pedestrian" speed="15.65" length="339.60" shape="1260.40,348.40 1600.00,348.40"/>
    </edge>
    <edge id="J3N" from="J3N_end" to="J3N_taper" priority="1">
        <lane id="J3N_0" index="0" allow="pedestrian" speed="13.41" length="246.00" width="2.00" shape="1245.80,700.00 1245.80,454.00"/>
        <lane id="J3N_1" index="1" disallow="pedestrian" speed="13.41" length="246.00" shape="1248.40,700.00 1248.40,454.00"/>
    </edge>
    <edge id="J3N_bay" from="J3N_taper" to="J3" priority="1">
        <lane id="J3N_bay_0" index="0" allow="pedestrian" speed="13.41" length="82.40" width="2.00" shape="1242.60,446.00 1242.60,363.60"/>
        <lane id="J3N_bay_1" index="1" disallow="pedestrian" speed="13.41" length="82.40" shape="1245.20,446.00 1245.20,363.60"/>
        <lane id="J3N_bay_2" index="2" disallow="pedestrian" speed="13.41" length="82.40" shape="1248.40,446.00 1248.40,363.60"/>
    </edge>
    <edge id="J3N_out" from="J3" to="J3N_end" priority="1">
        <lane id="J3N_out_0" index="0" allow="pedestrian" speed="13.41" length="336.40" width="2.00" shape="1254.20,363.60 1254.20,700.00"/>
        <lane id="J3N_out_1" index="1" disallow="pedestrian" speed="13.41" length="336.40" shape="1251.60,363.60 1251.60,700.00"/>
    </edge>
    <edge id="J3S" from="J3S_end" to="J3S_taper" priority="1">
        <lane id="J3S_0" index="0" allow="pedestrian" speed="13.41" length="246.00" width="2.00" shape="1254.20,0.00 1254.20,246.00"/>
        <lane id="J3S_1" index="1" disallow="pedestrian" speed="13.41" length="246.00" shape="1251.60,0.00 1251.60,246.00"/>
    </edge>
    <edge id="J3S_bay" from="J3S_taper" to="J3" priority="1">
        <lane id="J3S_bay_0" index="0" allow="pedestrian" speed="13.41" length="82.40" width="2.00" shape="1257.40,254.00 1257.40,336.40"/>
        <lane id="J3S_bay_1" index="1" disallow="pedestrian" speed="13.41" length="82.40" shape="1254.80,254.00 1254.80,336.40"/>
        <lane id="J3S_bay_2" index="2" disallow="pedestrian" speed="13.41" length="82.40" shape="1251.60,254.00 1251.60,336.40"/>
    </edge>
    <edge id="J3S_out" from="J3" to="J3S_end" priority="1">
        <lane id="J3S_out_0" index="0" allow="pedestrian" speed="13.41" length="336.40" width="2.00" shape="1245.80,336.40 1245.80,0.00"/>
        <lane id="J3S_out_1" index="1" disallow="pedestrian" speed="13.41" length="336.40" shape="1248.40,336.40 1248.40,0.00"/>
    </edge>
    <edge id="J3W" from="J2" to="J3W_taper" priority="2">
        <lane id="J3W_0" index="0" allow="pedestrian" speed="15.65" length="355.60" width="2.00" shape="760.40,342.60 1116.00,342.60"/>
        <lane id="J3W_1" index="1" disallow="pedestrian" speed="15.65" length="355.60" shape="760.40,345.20 1116.00,345.20"/>
        <lane id="J3W_2" index="2" disallow="pedestrian" speed="15.65" length="355.60" shape="760.40,348.40 1116.00,348.40"/>
    </edge>
    <edge id="J3W_bay" from="J3W_taper" to="J3" priority="2">
        <lane id="J3W_bay_0" index="0" allow="pedestrian" speed="15.65" length="115.60" width="2.00" shape="1124.00,339.40 1239.60,339.40"/>
        <lane id="J3W_bay_1" index="1" disallow="pedestrian" speed="15.65" length="115.60" shape="1124.00,342.00 1239.60,342.00"/>
        <lane id="J3W_bay_2" index="2" disallow="pedestrian" speed="15.65" length="115.60" shape="1124.00,345.20 1239.60,345.20"/>
        <lane id="J3W_bay_3" index="3" disallow="pedestrian" speed="15.65" length="115.60" shape="1124.00,348.40 1239.60,348.40"/>
    </edge>

    <tlLogic id="J1" type="NEMA" programID="0" offset="0">
        <phase duration="90" state="rrrrrrrrrrGrrrrrrr" minDur="5" maxDur="15" vehext="0" yellow="3" red="2" name="1"/>
        <phase duration="90" state="gGGrrrrrrrrrrrrGrr" minDur="10" maxDur="45" vehext="1" yellow="4" red="1" name="2"/>
        <phase duration="90" state="rrrrrrGrrrrrrrrrrr" minDur="5" maxDur="15" vehext="0" yellow="3" red="2" name="3"/>
        <phase duration="90" state="rrrrrrrrrrrgGrGrrr" minDur="5" maxDur="30" vehext="0" yellow="3" red="2" name="4"/>
        <phase duration="90" state="rrrGrrrrrrrrrrrrrr" minDur="5" maxDur="15" vehext="0" yellow="3" red="2" name="5"/>
        <phase duration="90" state="rrrrrrrgGGrrrrrrrG" minDur="10" maxDur="45" vehext="1" yellow="4" red="1" name="6"/>
        <phase duration="90" state="rrrrrrrrrrrrrGrrrr" minDur="5" maxDur="15" vehext="0" yellow="3" red="2" name="7"/>
        <phase duration="90" state="rrrrgGrrrrrrrrrrGr" minDur="5" maxDur="30" vehext="0" yellow="3" red="2" name="8"/>
        <param key="barrier2Phases" value="2,6"/>
        <param key="barrierPhases" value="4,8"/>
        <param key="detector-length" value="20"/>
        <param key="detector-length-leftTurnLane" value="20"/>
        <param key="minRecall" value="2,6"/>
        <param key="ring1" value="1,2,3,4"/>
        <param key="ring2" value="5,6,7,8"/>
    </tlLogic>
    <tlLogic id="J2" type="NEMA" programID="0" offset="0">
        <phase duration="90" state="rrrrrrrrrrGrrrrrrr" minDur="5" maxDur="15" vehext="0" yellow="3" red="2" name="1"/>
        <phase duration="90" state="gGGrrrrrrrrrrrrGrr" minDur="10" maxDur="45" vehext="1" yellow="4" red="1" name="2"/>
        <phase duration="90" state="rrrrrrGrrrrrrrrrrr" minDur="5" maxDur="15" vehext="0" yellow="3" red="2" name="3"/>
        <phase duration="90" state="rrrrrrrrrrrgGrGrrr" minDur="5" maxDur="30" vehext="0" yellow="3" red="2" name="4"/>
        <phase duration="90" state="rrrGrrrrrrrrrrrrrr" minDur="5" maxDur="15" vehext="0" yellow="3" red="2" name="5"/>
        <phase duration="90" state="rrrrrrrgGGrrrrrrrG" minDur="10" maxDur="45" vehext="1" yellow="4" red="1" name="6"/>
        <phase duration="90" state="rrrrrrrrrrrrrGrrrr" minDur="5" maxDur="15" vehext="0" yellow="3" red="2" name="7"/>
        <phase duration="90" state="rrrrgGrrrrrrrrrrGr" minDur="5" maxDur="30" vehext="0" yellow="3" red="2" name="8"/>
        <param key="barrier2Phases" value="2,6"/>
        <param key="barrierPhases" value="4,8"/>
        <param key="detector-length" value="20"/>
        <param key="detector-length-leftTurnLane" value="20"/>
        <param key="minRecall" value="2,6"/>
        <param key="ring1" value="1,2,3,4"/>
        <param key="ring2" value="5,6,7,8"/>
    </tlLogic>
    <tlLogic id="J3" type="NEMA" programID="0" offset="0">
        <phase duration="90" state="rrrrrrrrrrGrrrrrrr" minDur="5" maxDur="15" vehext="0" yellow="3" red="2" name="1"/>
        <phase duration="90" state="gGGrrrrrrrrrrrrGrr" minDur="10" maxDur="45" vehext="1" yellow="4" red="1" name="2"/>
        <phase duration="90" state="rrrrrrGrrrrrrrrrrr" minDur="5" maxDur="15" vehext="0" yellow="3" red="2" name="3"/>
        <phase duration="90" state="rrrrrrrrrrrgGrGrrr" minDur="5" maxDur="30" vehext="0" yellow="3" red="2" name="4"/>
        <phase duration="90" state="rrrGrrrrrrrrrrrrrr" minDur="5" maxDur="15" vehext="0" yellow="3" red="2" name="5"/>
        <phase duration="90" state="rrrrrrrgGGrrrrrrrG" minDur="10" maxDur="45" vehext="1" yellow="4" red="1" name="6"/>
        <phase duration="90" state="rrrrrrrrrrrrrGrrrr" minDur="5" maxDur="15" vehext="0" yellow="3" red="2" name="7"/>
        <phase duration="90" state="rrrrgGrrrrrrrrrrGr" minDur="5" maxDur="30" vehext="0" yellow="3" red="2" name="8"/>
        <param key="barrier2Phases" value="2,6"/>
        <param key="barrierPhases" value="4,8"/>
        <param key="detector-length" value="20"/>
        <param key="detector-length-leftTurnLane" value="20"/>
        <param key="minRecall" value="2,6"/>
        <param key="ring1" value="1,2,3,4"/>
        <param key="ring2" value="5,6,7,8"/>
    </tlLogic>

    <junction id="J1" type="traffic_light" x="350.00" y="350.00" incLanes="J1N_bay_0 J1N_bay_1 J1N_bay_2 J1E_bay_0 J1E_bay_1 J1E_bay_2 J1E_bay_3 J1S_bay_0 J1S_bay_1 J1S_bay_2 J1W_bay_0 J1W_bay_1 J1W_bay_2 J1W_bay_3 :J1_w1_0 :J1_w2_0 :J1_w3_0 :J1_w0_0" intLanes=":J1_14_0 :J1_1_0 :J1_15_0 :J1_16_0 :J1_4_0 :J1_4_1 :J1_17_0 :J1_18_0 :J1_8_0 :J1_19_0 :J1_20_0 :J1_11_0 :J1_11_1 :J1_21_0 :J1_c0_0 :J1_c1_0 :J1_c2_0 :J1_c3_0" shape="341.60,363.60 355.20,363.60 355.78,362.49 356.50,362.10 357.51,361.82 358.81,361.66 360.40,361.60 360.40,341.60 359.29,341.02 358.90,340.30 358.62,339.29 358.46,337.99 358.40,336.40 344.80,336.40 344.22,337.51 343.50,337.90 342.49,338.18 341.19,338.34 339.60,338.40 339.60,358.40 340.71,358.98 341.10,359.70 341.38,360.71 341.54,362.01" rightOfWay="allwayStop">
        <request index="0"  response="100100000000110000" foes="100100000000110000" cont="1"/>
        <request index="1"  response="010111110001110000" foes="010111111001110000" cont="0"/>
        <request index="2"  response="001111100101110000" foes="001111100101110000" cont="1"/>
        <request index="3"  response="001100000000000000" foes="001110000100000000" cont="1"/>
        <request index="4"  response="101000000000000101" foes="101010001100000111" cont="0"/>
        <request index="5"  response="101000001000000100" foes="101010001100000111" cont="0"/>
        <request index="6"  response="011001111000000100" foes="011001111100000110" cont="1"/>
        <request index="7"  response="011001100000000000" foes="011001100000000000" cont="1"/>
        <request index="8"  response="010111100001111000" foes="010111100001111100" cont="0"/>
        <request index="9"  response="110011100001110010" foes="110011100001110010" cont="1"/>
        <request index="10" response="110000000000000000" foes="110000000001000010" cont="1"/>
        <request index="11" response="101000001010000000" foes="101000001111000110" cont="0"/>
        <request index="12" response="101000001000000100" foes="101000001111000110" cont="0"/>
        <request index="13" response="100100001000111100" foes="100100001100111110" cont="1"/>
        <request index="14" response="000000000000000000" foes="000010000100001111" cont="0"/>
        <request index="15" response="000000000000000000" foes="000001100011111100" cont="0"/>
        <request index="16" response="000000000000000000" foes="000000011111000010" cont="0"/>
        <request index="17" response="000000000000000000" foes="000011111000110001" cont="0"/>
    </junction>
    <junction id="J1E_taper" type="priority" x="480.00" y="350.00" incLanes="J1E_0 J1E_1 J1E_2" intLanes=":J1E_taper_0_0 :J1E_taper_0_1 :J1E_taper_0_2" shape="484.00,358.40 484.00,350.00 476.00,350.00 476.00,361.60 479.03,360.77 480.97,359.23 482.21,358.64">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="J1N_end" type="dead_end" x="350.00" y="700.00" incLanes="J1N_out_0 J1N_out_1" intLanes="" shape="350.00,700.00 355.20,700.00 350.00,700.00"/>
    <junction id="J1N_taper" type="priority" x="350.00" y="450.00" incLanes="J1N_0 J1N_1" intLanes=":J1N_taper_0_0 :J1N_taper_0_1" shape="344.80,454.00 350.00,454.00 350.00,446.00 341.60,446.00 342.43,449.03 343.97,450.97 344.56,452.21">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="J1S_end" type="dead_end" x="350.00" y="0.00" incLanes="J1S_out_0 J1S_out_1" intLanes="" shape="350.00,0.00 344.80,0.00 350.00,0.00"/>
    <junction id="J1S_taper" type="priority" x="350.00" y="250.00" incLanes="J1S_0 J1S_1" intLanes=":J1S_taper_0_0 :J1S_taper_0_1" shape="350.00,254.00 358.40,254.00 357.57,250.97 356.03,249.03 355.44,247.79 355.20,246.00 350.00,246.00">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="J1W_end" type="dead_end" x="0.00" y="350.00" incLanes="J1W_out_0 J1W_out_1 J1W_out_2" intLanes="" shape="0.00,350.00 0.00,358.40 0.00,350.00"/>
    <junction id="J1W_taper" type="priority" x="220.00" y="350.00" incLanes="J1W_0 J1W_1 J1W_2" intLanes=":J1W_taper_0_0 :J1W_taper_0_1 :J1W_taper_0_2" shape="224.00,350.00 224.00,338.40 220.97,339.23 219.03,340.77 217.79,341.36 216.00,341.60 216.00,350.00">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="J2" type="traffic_light" x="750.00" y="350.00" incLanes="J2N_bay_0 J2N_bay_1 J2N_bay_2 J2E_bay_0 J2E_bay_1 J2E_bay_2 J2E_bay_3 J2S_bay_0 J2S_bay_1 J2S_bay_2 J2W_bay_0 J2W_bay_1 J2W_bay_2 J2W_bay_3 :J2_w1_0 :J2_w2_0 :J2_w3_0 :J2_w0_0" intLanes=":J2_14_0 :J2_1_0 :J2_15_0 :J2_16_0 :J2_4_0 :J2_4_1 :J2_17_0 :J2_18_0 :J2_8_0 :J2_19_0 :J2_20_0 :J2_11_0 :J2_11_1 :J2_21_0 :J2_c0_0 :J2_c1_0 :J2_c2_0 :J2_c3_0" shape="741.60,363.60 755.20,363.60 755.78,362.49 756.50,362.10 757.51,361.82 758.81,361.66 760.40,361.60 760.40,341.60 759.29,341.02 758.90,340.30 758.62,339.29 758.46,337.99 758.40,336.40 744.80,336.40 744.22,337.51 743.50,337.90 742.49,338.18 741.19,338.34 739.60,338.40 739.60,358.40 740.71,358.98 741.10,359.70 741.38,360.71 741.54,362.01" rightOfWay="allwayStop">
        <request index="0"  response="100100000000110000" foes="100100000000110000" cont="1"/>
        <request index="1"  response="010111110001110000" foes="010111111001110000" cont="0"/>
        <request index="2"  response="001111100101110000" foes="001111100101110000" cont="1"/>
        <request index="3"  response="001100000000000000" foes="001110000100000000" cont="1"/>
        <request index="4"  response="101000000000000101" foes="101010001100000111" cont="0"/>
        <request index="5"  response="101000001000000100" foes="101010001100000111" cont="0"/>
        <request index="6"  response="011001111000000100" foes="011001111100000110" cont="1"/>
        <request index="7"  response="011001100000000000" foes="011001100000000000" cont="1"/>
        <request index="8"  response="010111100001111000" foes="010111100001111100" cont="0"/>
        <request index="9"  response="110011100001110010" foes="110011100001110010" cont="1"/>
        <request index="10" response="110000000000000000" foes="110000000001000010" cont="1"/>
        <request index="11" response="101000001010000000" foes="101000001111000110" cont="0"/>
        <request index="12" response="101000001000000100" foes="101000001111000110" cont="0"/>
        <request index="13" response="100100001000111100" foes="100100001100111110" cont="1"/>
        <request index="14" response="000000000000000000" foes="000010000100001111" cont="0"/>
        <request index="15" response="000000000000000000" foes="000001100011111100" cont="0"/>
        <request index="16" response="000000000000000000" foes="000000011111000010" cont="0"/>
        <request index="17" response="000000000000000000" foes="000011111000110001" cont="0"/>
    </junction>
    <junction id="J2E_taper" type="priority" x="880.00" y="350.00" incLanes="J2E_0 J2E_1 J2E_2" intLanes=":J2E_taper_0_0 :J2E_taper_0_1 :J2E_taper_0_2" shape="884.00,358.40 884.00,350.00 876.00,350.00 876.00,361.60 879.03,360.77 880.97,359.23 882.21,358.64">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="J2N_end" type="dead_end" x="750.00" y="700.00" incLanes="J2N_out_0 J2N_out_1" intLanes="" shape="750.00,700.00 755.20,700.00 750.00,700.00"/>
    <junction id="J2N_taper" type="priority" x="750.00" y="450.00" incLanes="J2N_0 J2N_1" intLanes=":J2N_taper_0_0 :J2N_taper_0_1" shape="744.80,454.00 750.00,454.00 750.00,446.00 741.60,446.00 742.43,449.03 743.97,450.97 744.56,452.21">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="J2S_end" type="dead_end" x="750.00" y="0.00" incLanes="J2S_out_0 J2S_out_1" intLanes="" shape="750.00,0.00 744.80,0.00 750.00,0.00"/>
    <junction id="J2S_taper" type="priority" x="750.00" y="250.00" incLanes="J2S_0 J2S_1" intLanes=":J2S_taper_0_0 :J2S_taper_0_1" shape="750.00,254.00 758.40,254.00 757.57,250.97 756.03,249.03 755.44,247.79 755.20,246.00 750.00,246.00">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="J2W_taper" type="priority" x="620.00" y="350.00" incLanes="J2W_0 J2W_1 J2W_2" intLanes=":J2W_taper_0_0 :J2W_taper_0_1 :J2W_taper_0_2" shape="624.00,350.00 624.00,338.40 620.97,339.23 619.03,340.77 617.79,341.36 616.00,341.60 616.00,350.00">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="J3" type="traffic_light" x="1250.00" y="350.00" incLanes="J3N_bay_0 J3N_bay_1 J3N_bay_2 J3E_bay_0 J3E_bay_1 J3E_bay_2 J3E_bay_3 J3S_bay_0 J3S_bay_1 J3S_bay_2 J3W_bay_0 J3W_bay_1 J3W_bay_2 J3W_bay_3 :J3_w1_0 :J3_w2_0 :J3_w3_0 :J3_w0_0" intLanes=":J3_14_0 :J3_1_0 :J3_15_0 :J3_16_0 :J3_4_0 :J3_4_1 :J3_17_0 :J3_18_0 :J3_8_0 :J3_19_0 :J3_20_0 :J3_11_0 :J3_11_1 :J3_21_0 :J3_c0_0 :J3_c1_0 :J3_c2_0 :J3_c3_0" shape="1241.60,363.60 1255.20,363.60 1255.78,362.49 1256.50,362.10 1257.51,361.82 1258.81,361.66 1260.40,361.60 1260.40,341.60 1259.29,341.02 1258.90,340.30 1258.62,339.29 1258.46,337.99 1258.40,336.40 1244.80,336.40 1244.22,337.51 1243.50,337.90 1242.49,338.18 1241.19,338.34 1239.60,338.40 1239.60,358.40 1240.71,358.98 1241.10,359.70 1241.38,360.71 1241.54,362.01" rightOfWay="allwayStop">
        <request index="0"  response="100100000000110000" foes="100100000000110000" cont="1"/>
        <request index="1"  response="010111110001110000" foes="010111111001110000" cont="0"/>
        <request index="2"  response="001111100101110000" foes="001111100101110000" cont="1"/>
        <request index="3"  response="001100000000000000" foes="001110000100000000" cont="1"/>
        <request index="4"  response="101000000000000101" foes="101010001100000111" cont="0"/>
        <request index="5"  response="101000001000000100" foes="101010001100000111" cont="0"/>
        <request index="6"  response="011001111000000100" foes="011001111100000110" cont="1"/>
        <request index="7"  response="011001100000000000" foes="011001100000000000" cont="1"/>
        <request index="8"  response="010111100001111000" foes="010111100001111100" cont="0"/>
        <request index="9"  response="110011100001110010" foes="110011100001110010" cont="1"/>
        <request index="10" response="110000000000000000" foes="110000000001000010" cont="1"/>
        <request index="11" response="101000001010000000" foes="101000001111000110" cont="0"/>
        <request index="12" response="101000001000000100" foes="101000001111000110" cont="0"/>
        <request index="13" response="100100001000111100" foes="100100001100111110" cont="1"/>
        <request index="14" response="000000000000000000" foes="000010000100001111" cont="0"/>
        <request index="15" response="000000000000000000" foes="000001100011111100" cont="0"/>
        <request index="16" response="000000000000000000" foes="000000011111000010" cont="0"/>
        <request index="17" response="000000000000000000" foes="000011111000110001" cont="0"/>
    </junction>
    <junction id="J3E_end" type="dead_end" x="1600.00" y="350.00" incLanes="J3E_out_0 J3E_out_1 J3E_out_2" intLanes="" shape="1600.00,350.00 1600.00,341.60 1600.00,350.00"/>
    <junction id="J3E_taper" type="priority" x="1380.00" y="350.00" incLanes="J3E_0 J3E_1 J3E_2" intLanes=":J3E_taper_0_0 :J3E_taper_0_1 :J3E_taper_0_2" shape="1384.00,358.40 1384.00,350.00 1376.00,350.00 1376.00,361.60 1379.03,360.77 1380.97,359.23 1382.21,358.64">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>
    <junction id="J3N_end" type="dead_end" x="1250.00" y="700.00" incLanes="J3N_out_0 J3N_out_1" intLanes="" shape="1250.00,700.00 1255.20,700.00 1250.00,700.00"/>
    <junction id="J3N_taper" type="priority" x="1250.00" y="450.00" incLanes="J3N_0 J3N_1" intLanes=":J3N_taper_0_0 :J3N_taper_0_1" shape="1244.80,454.00 1250.00,454.00 1250.00,446.00 1241.60,446.00 1242.43,449.03 1243.97,450.97 1244.56,452.21">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="J3S_end" type="dead_end" x="1250.00" y="0.00" incLanes="J3S_out_0 J3S_out_1" intLanes="" shape="1250.00,0.00 1244.80,0.00 1250.00,0.00"/>
    <junction id="J3S_taper" type="priority" x="1250.00" y="250.00" incLanes="J3S_0 J3S_1" intLanes=":J3S_taper_0_0 :J3S_taper_0_1" shape="1250.00,254.00 1258.40,254.00 1257.57,250.97 1256.03,249.03 1255.44,247.79 1255.20,246.00 1250.00,246.00">
        <request index="0" response="00" foes="00" cont="0"/>
        <request index="1" response="00" foes="00" cont="0"/>
    </junction>
    <junction id="J3W_taper" type="priority" x="1120.00" y="350.00" incLanes="J3W_0 J3W_1 J3W_2" intLanes=":J3W_taper_0_0 :J3W_taper_0_1 :J3W_taper_0_2" shape="1124.00,350.00 1124.00,338.40 1120.97,339.23 1119.03,340.77 1117.79,341.36 1116.00,341.60 1116.00,350.00">
        <request index="0" response="000" foes="000" cont="0"/>
        <request index="1" response="000" foes="000" cont="0"/>
        <request index="2" response="000" foes="000" cont="0"/>
    </junction>

    <junction id=":J1_14_0" type="internal" x="343.60" y="356.81" incLanes=":J1_0_0" intLanes=":J1_4_0 :J1_4_1 :J1_9_0 :J1_c0_0 :J1_c3_0"/>
    <junction id=":J1_15_0" type="internal" x="349.79" y="355.60" incLanes=":J1_2_0 J1S_bay_1" intLanes=":J1_4_0 :J1_4_1 :J1_6_0 :J1_7_0 :J1_8_0 :J1_11_0 :J1_11_1 :J1_13_0 :J1_c0_0 :J1_c1_0"/>
    <junction id=":J1_16_0" type="internal" x="353.61" y="359.60" incLanes=":J1_3_0" intLanes=":J1_8_0 :J1_13_0 :J1_c0_0 :J1_c1_0"/>
    <junction id=":J1_17_0" type="internal" x="355.04" y="350.57" incLanes=":J1_6_0 J1W_bay_1 J1W_bay_2" intLanes=":J1_1_0 :J1_2_0 :J1_8_0 :J1_9_0 :J1_10_0 :J1_11_0 :J1_11_1 :J1_c1_0 :J1_c2_0"/>
    <junction id=":J1_18_0" type="internal" x="356.40" y="343.19" incLanes=":J1_7_0" intLanes=":J1_2_0 :J1_11_0 :J1_11_1 :J1_c1_0 :J1_c2_0"/>
    <junction id=":J1_19_0" type="internal" x="350.21" y="344.40" incLanes=":J1_9_0 J1N_bay_1" intLanes=":J1_0_0 :J1_1_0 :J1_4_0 :J1_4_1 :J1_6_0 :J1_11_0 :J1_11_1 :J1_13_0 :J1_c2_0 :J1_c3_0"/>
    <junction id=":J1_20_0" type="internal" x="346.39" y="340.40" incLanes=":J1_10_0" intLanes=":J1_1_0 :J1_6_0 :J1_c2_0 :J1_c3_0"/>
    <junction id=":J1_21_0" type="internal" x="344.96" y="349.43" incLanes=":J1_13_0 J1E_bay_1 J1E_bay_2" intLanes=":J1_1_0 :J1_2_0 :J1_3_0 :J1_4_0 :J1_4_1 :J1_8_0 :J1_9_0 :J1_c0_0 :J1_c3_0"/>
    <junction id=":J2_14_0" type="internal" x="743.60" y="356.81" incLanes=":J2_0_0" intLanes=":J2_4_0 :J2_4_1 :J2_9_0 :J2_c0_0 :J2_c3_0"/>
    <junction id=":J2_15_0" type="internal" x="749.79" y="355.60" incLanes=":J2_2_0 J2S_bay_1" intLanes=":J2_4_0 :J2_4_1 :J2_6_0 :J2_7_0 :J2_8_0 :J2_11_0 :J2_11_1 :J2_13_0 :J2_c0_0 :J2_c1_0"/>
    <junction id=":J2_16_0" type="internal" x="753.61" y="359.60" incLanes=":J2_3_0" intLanes=":J2_8_0 :J2_13_0 :J2_c0_0 :J2_c1_0"/>
    <junction id=":J2_17_0" type="internal" x="755.04" y="350.57" incLanes=":J2_6_0 J2W_bay_1 J2W_bay_2" intLanes=":J2_1_0 :J2_2_0 :J2_8_0 :J2_9_0 :J2_10_0 :J2_11_0 :J2_11_1 :J2_c1_0 :J2_c2_0"/>
    <junction id=":J2_18_0" type="internal" x="756.40" y="343.19" incLanes=":J2_7_0" intLanes=":J2_2_0 :J2_11_0 :J2_11_1 :J2_c1_0 :J2_c2_0"/>
    <junction id=":J2_19_0" type="internal" x="750.21" y="344.40" incLanes=":J2_9_0 J2N_bay_1" intLanes=":J2_0_0 :J2_1_0 :J2_4_0 :J2_4_1 :J2_6_0 :J2_11_0 :J2_11_1 :J2_13_0 :J2_c2_0 :J2_c3_0"/>
    <junction id=":J2_20_0" type="internal" x="746.39" y="340.40" incLanes=":J2_10_0" intLanes=":J2_1_0 :J2_6_0 :J2_c2_0 :J2_c3_0"/>
    <junction id=":J2_21_0" type="internal" x="744.96" y="349.43" incLanes=":J2_13_0 J2E_bay_1 J2E_bay_2" intLanes=":J2_1_0 :J2_2_0 :J2_3_0 :J2_4_0 :J2_4_1 :J2_8_0 :J2_9_0 :J2_c0_0 :J2_c3_0"/>
    <junction id=":J3_14_0" type="internal" x="1243.60" y="356.81" incLanes=":J3_0_0" intLanes=":J3_4_0 :J3_4_1 :J3_9_0 :J3_c0_0 :J3_c3_0"/>
    <junction id=":J3_15_0" type="internal" x="1249.79" y="355.60" incLanes=":J3_2_0 J3S_bay_1" intLanes=":J3_4_0 :J3_4_1 :J3_6_0 :J3_7_0 :J3_8_0 :J3_11_0 :J3_11_1 :J3_13_0 :J3_c0_0 :J3_c1_0"/>
    <junction id=":J3_16_0" type="internal" x="1253.61" y="359.60" incLanes=":J3_3_0" intLanes=":J3_8_0 :J3_13_0 :J3_c0_0 :J3_c1_0"/>
    <junction id=":J3_17_0" type="internal" x="1255.04" y="350.57" incLanes=":J3_6_0 J3W_bay_1 J3W_bay_2" intLanes=":J3_1_0 :J3_2_0 :J3_8_0 :J3_9_0 :J3_10_0 :J3_11_0 :J3_11_1 :J3_c1_0 :J3_c2_0"/>
    <junction id=":J3_18_0" type="internal" x="1256.40" y="343.19" incLanes=":J3_7_0" intLanes=":J3_2_0 :J3_11_0 :J3_11_1 :J3_c1_0 :J3_c2_0"/>
    <junction id=":J3_19_0" type="internal" x="1250.21" y="344.40" incLanes=":J3_9_0 J3N_bay_1" intLanes=":J3_0_0 :J3_1_0 :J3_4_0 :J3_4_1 :J3_6_0 :J3_11_0 :J3_11_1 :J3_13_0 :J3_c2_0 :J3_c3_0"/>
    <junction id=":J3_20_0" type="internal" x="1246.39" y="340.40" incLanes=":J3_10_0" intLanes=":J3_1_0 :J3_6_0 :J3_c2_0 :J3_c3_0"/>
    <junction id=":J3_21_0" type="internal" x="1244.96" y="349.43" incLanes=":J3_13_0 J3E_bay_1 J3E_bay_2" intLanes=":J3_1_0 :J3_2_0 :J3_3_0 :J3_4_0 :J3_4_1 :J3_8_0 :J3_9_0 :J3_c0_0 :J3_c3_0"/>

    <connection from="J1E" to="J1E_bay" fromLane="1" toLane="1" via=":J1E_taper_0_0" dir="s" state="M"/>
    <connection from="J1E" to="J1E_bay" fromLane="2" toLane="2" via=":J1E_taper_0_1" dir="s" state="M"/>
    <connection from="J1E" to="J1E_bay" fromLane="2" toLane="3" via=":J1E_taper_0_2" dir="s" state="M"/>
    <connection from="J1E_bay" to="J1N_out" fromLane="1" toLane="1" via=":J1_3_0" tl="J1" linkIndex="7" dir="r" state="w"/>
    <connection from="J1E_bay" to="J1W_out" fromLane="1" toLane="1" via=":J1_4_0" tl="J1" linkIndex="8" dir="s" state="w"/>
    <connection from="J1E_bay" to="J1W_out" fromLane="2" toLane="2" via=":J1_4_1" tl="J1" linkIndex="9" dir="s" state="w"/>
    <connection from="J1E_bay" to="J1S_out" fromLane="3" toLane="1" via=":J1_6_0" tl="J1" linkIndex="10" dir="l" state="w"/>
    <connection from="J1N" to="J1N_bay" fromLane="1" toLane="1" via=":J1N_taper_0_0" dir="s" state="M"/>
    <connection from="J1N" to="J1N_bay" fromLane="1" toLane="2" via=":J1N_taper_0_1" dir="s" state="M"/>
    <connection from="J1N_bay" to="J1W_out" fromLane="1" toLane="1" via=":J1_0_0" tl="J1" linkIndex="11" dir="r" state="w"/>
    <connection from="J1N_bay" to="J1S_out" fromLane="1" toLane="1" via=":J1_1_0" tl="J1" linkIndex="12" dir="s" state="w"/>
    <connection from="J1N_bay" to="J2W" fromLane="2" toLane="2" via=":J1_2_0" tl="J1" linkIndex="13" dir="l" state="w"/>
    <connection from="J1S" to="J1S_bay" fromLane="1" toLane="1" via=":J1S_taper_0_0" dir="s" state="M"/>
    <connection from="J1S" to="J1S_bay" fromLane="1" toLane="2" via=":J1S_taper_0_1" dir="s" state="M"/>
    <connection from="J1S_bay" to="J2W" fromLane="1" toLane="1" via=":J1_7_0" tl="J1" linkIndex="4" dir="r" state="w"/>
    <connection from="J1S_bay" to="J1N_out" fromLane="1" toLane="1" via=":J1_8_0" tl="J1" linkIndex="5" dir="s" state="w"/>
    <connection from="J1S_bay" to="J1W_out" fromLane="2" toLane="2" via=":J1_9_0" tl="J1" linkIndex="6" dir="l" state="w"/>
    <connection from="J1W" to="J1W_bay" fromLane="1" toLane="1" via=":J1W_taper_0_0" dir="s" state="M"/>
    <connection from="J1W" to="J1W_bay" fromLane="2" toLane="2" via=":J1W_taper_0_1" dir="s" state="M"/>
    <connection from="J1W" to="J1W_bay" fromLane="2" toLane="3" via=":J1W_taper_0_2" dir="s" state="M"/>
    <connection from="J1W_bay" to="J1S_out" fromLane="1" toLane="1" via=":J1_10_0" tl="J1" linkIndex="0" dir="r" state="w"/>
    <connection from="J1W_bay" to="J2W" fromLane="1" toLane="1" via=":J1_11_0" tl="J1" linkIndex="1" dir="s" state="w"/>
    <connection from="J1W_bay" to="J2W" fromLane="2" toLane="2" via=":J1_11_1" tl="J1" linkIndex="2" dir="s" state="w"/>
    <connection from="J1W_bay" to="J1N_out" fromLane="3" toLane="1" via=":J1_13_0" tl="J1" linkIndex="3" dir="l" state="w"/>
    <connection from="J2E" to="J2E_bay" fromLane="1" toLane="1" via=":J2E_taper_0_0" dir="s" state="M"/>
    <connection from="J2E" to="J2E_bay" fromLane="2" toLane="2" via=":J2E_taper_0_1" dir="s" state="M"/>
    <connection from="J2E" to="J2E_bay" fromLane="2" toLane="3" via=":J2E_taper_0_2" dir="s" state="M"/>
    <connection from="J2E_bay" to="J2N_out" fromLane="1" toLane="1" via=":J2_3_0" tl="J2" linkIndex="7" dir="r" state="w"/>
    <connection from="J2E_bay" to="J1E" fromLane="1" toLane="1" via=":J2_4_0" tl="J2" linkIndex="8" dir="s" state="w"/>
    <connection from="J2E_bay" to="J1E" fromLane="2" toLane="2" via=":J2_4_1" tl="J2" linkIndex="9" dir="s" state="w"/>
    <connection from="J2E_bay" to="J2S_out" fromLane="3" toLane="1" via=":J2_6_0" tl="J2" linkIndex="10" dir="l" state="w"/>
    <connection from="J2N" to="J2N_bay" fromLane="1" toLane="1" via=":J2N_taper_0_0" dir="s" state="M"/>
    <connection from="J2N" to="J2N_bay" fromLane="1" toLane="2" via=":J2N_taper_0_1" dir="s" state="M"/>
    <connection from="J2N_bay" to="J1E" fromLane="1" toLane="1" via=":J2_0_0" tl="J2" linkIndex="11" dir="r" state="w"/>
    <connection from="J2N_bay" to="J2S_out" fromLane="1" toLane="1" via=":J2_1_0" tl="J2" linkIndex="12" dir="s" state="w"/>
    <connection from="J2N_bay" to="J3W" fromLane="2" toLane="2" via=":J2_2_0" tl="J2" linkIndex="13" dir="l" state="w"/>
    <connection from="J2S" to="J2S_bay" fromLane="1" toLane="1" via=":J2S_taper_0_0" dir="s" state="M"/>
    <connection from="J2S" to="J2S_bay" fromLane="1" toLane="2" via=":J2S_taper_0_1" dir="s" state="M"/>
    <connection from="J2S_bay" to="J3W" fromLane="1" toLane="1" via=":J2_7_0" tl="J2" linkIndex="4" dir="r" state="w"/>
    <connection from="J2S_bay" to="J2N_out" fromLane="1" toLane="1" via=":J2_8_0" tl="J2" linkIndex="5" dir="s" state="w"/>
    <connection from="J2S_bay" to="J1E" fromLane="2" toLane="2" via=":J2_9_0" tl="J2" linkIndex="6" dir="l" state="w"/>
    <connection from="J2W" to="J2W_bay" fromLane="1" toLane="1" via=":J2W_taper_0_0" dir="s" state="M"/>
    <connection from="J2W" to="J2W_bay" fromLane="2" toLane="2" via=":J2W_taper_0_1" dir="s" state="M"/>
    <connection from="J2W" to="J2W_bay" fromLane="2" toLane="3" via=":J2W_taper_0_2" dir="s" state="M"/>
    <connection from="J2W_bay" to="J2S_out" fromLane="1" toLane="1" via=":J2_10_0" tl="J2" linkIndex="0" dir="r" state="w"/>
    <connection from="J2W_bay" to="J3W" fromLane="1" toLane="1" via=":J2_11_0" tl="J2" linkIndex="1" dir="s" state="w"/>
    <connection from="J2W_bay" to="J3W" fromLane="2" toLane="2" via=":J2_11_1" tl="J2" linkIndex="2" dir="s" state="w"/>
    <connection from="J2W_bay" to="J2N_out" fromLane="3" toLane="1" via=":J2_13_0" tl="J2" linkIndex="3" dir="l" state="w"/>
    <connection from="J3E" to="J3E_bay" fromLane="1" toLane="1" via=":J3E_taper_0_0" dir="s" state="M"/>
    <connection from="J3E" to="J3E_bay" fromLane="2" toLane="2" via=":J3E_taper_0_1" dir="s" state="M"/>
    <connection from="J3E" to="J3E_bay" fromLane="2" toLane="3" via=":J3E_taper_0_2" dir="s" state="M"/>
    <connection from="J3E_bay" to="J3N_out" fromLane="1" toLane="1" via=":J3_3_0" tl="J3" linkIndex="7" dir="r" state="w"/>
    <connection from="J3E_bay" to="J2E" fromLane="1" toLane="1" via=":J3_4_0" tl="J3" linkIndex="8" dir="s" state="w"/>
    <connection from="J3E_bay" to="J2E" fromLane="2" toLane="2" via=":J3_4_1" tl="J3" linkIndex="9" dir="s" state="w"/>
    <connection from="J3E_bay" to="J3S_out" fromLane="3" toLane="1" via=":J3_6_0" tl="J3" linkIndex="10" dir="l" state="w"/>
    <connection from="J3N" to="J3N_bay" fromLane="1" toLane="1" via=":J3N_taper_0_0" dir="s" state="M"/>
    <connection from="J3N" to="J3N_bay" fromLane="1" toLane="2" via=":J3N_taper_0_1" dir="s" state="M"/>
    <connection from="J3N_bay" to="J2E" fromLane="1" toLane="1" via=":J3_0_0" tl="J3" linkIndex="11" dir="r" state="w"/>
    <connection from="J3N_bay" to="J3S_out" fromLane="1" toLane="1" via=":J3_1_0" tl="J3" linkIndex="12" dir="s" state="w"/>
    <connection from="J3N_bay" to="J3E_out" fromLane="2" toLane="2" via=":J3_2_0" tl="J3" linkIndex="13" dir="l" state="w"/>
    <connection from="J3S" to="J3S_bay" fromLane="1" toLane="1" via=":J3S_taper_0_0" dir="s" state="M"/>
    <connection from="J3S" to="J3S_bay" fromLane="1" toLane="2" via=":J3S_taper_0_1" dir="s" state="M"/>
    <connection from="J3S_bay" to="J3E_out" fromLane="1" toLane="1" via=":J3_7_0" tl="J3" linkIndex="4" dir="r" state="w"/>
    <connection from="J3S_bay" to="J3N_out" fromLane="1" toLane="1" via=":J3_8_0" tl="J3" linkIndex="5" dir="s" state="w"/>
    <connection from="J3S_bay" to="J2E" fromLane="2" toLane="2" via=":J3_9_0" tl="J3" linkIndex="6" dir="l" state="w"/>
    <connection from="J3W" to="J3W_bay" fromLane="1" toLane="1" via=":J3W_taper_0_0" dir="s" state="M"/>
    <connection from="J3W" to="J3W_bay" fromLane="2" toLane="2" via=":J3W_taper_0_1" dir="s" state="M"/>
    <connection from="J3W" to="J3W_bay" fromLane="2" toLane="3" via=":J3W_taper_0_2" dir="s" state="M"/>
    <connection from="J3W_bay" to="J3S_out" fromLane="1" toLane="1" via=":J3_10_0" tl="J3" linkIndex="0" dir="r" state="w"/>
    <connection from="J3W_bay" to="J3E_out" fromLane="1" toLane="1" via=":J3_11_0" tl="J3" linkIndex="1" dir="s" state="w"/>
    <connection from="J3W_bay" to="J3E_out" fromLane="2" toLane="2" via=":J3_11_1" tl="J3" linkIndex="2" dir="s" state="w"/>
    <connection from="J3W_bay" to="J3N_out" fromLane="3" toLane="1" via=":J3_13_0" tl="J3" linkIndex="3" dir="l" state="w"/>

    <connection from=":J1_0" to="J1W_out" fromLane="0" toLane="1" via=":J1_14_0" dir="r" state="m"/>
    <connection from=":J1_14" to="J1W_out" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":J1_1" to="J1S_out" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J1_2" to="J2W" fromLane="0" toLane="2" via=":J1_15_0" dir="l" state="m"/>
    <connection from=":J1_15" to="J2W" fromLane="0" toLane="2" dir="l" state="m"/>
    <connection from=":J1_3" to="J1N_out" fromLane="0" toLane="1" via=":J1_16_0" dir="r" state="m"/>
    <connection from=":J1_16" to="J1N_out" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":J1_4" to="J1W_out" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J1_4" to="J1W_out" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J1_6" to="J1S_out" fromLane="0" toLane="1" via=":J1_17_0" dir="l" state="m"/>
    <connection from=":J1_17" to="J1S_out" fromLane="0" toLane="1" dir="l" state="m"/>
    <connection from=":J1_7" to="J2W" fromLane="0" toLane="1" via=":J1_18_0" dir="r" state="m"/>
    <connection from=":J1_18" to="J2W" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":J1_8" to="J1N_out" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J1_9" to="J1W_out" fromLane="0" toLane="2" via=":J1_19_0" dir="l" state="m"/>
    <connection from=":J1_19" to="J1W_out" fromLane="0" toLane="2" dir="l" state="m"/>
    <connection from=":J1_10" to="J1S_out" fromLane="0" toLane="1" via=":J1_20_0" dir="r" state="m"/>
    <connection from=":J1_20" to="J1S_out" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":J1_11" to="J2W" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J1_11" to="J2W" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J1_13" to="J1N_out" fromLane="0" toLane="1" via=":J1_21_0" dir="l" state="m"/>
    <connection from=":J1_21" to="J1N_out" fromLane="0" toLane="1" dir="l" state="m"/>
    <connection from=":J1E_taper_0" to="J1E_bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J1E_taper_0" to="J1E_bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J1E_taper_0" to="J1E_bay" fromLane="2" toLane="3" dir="s" state="M"/>
    <connection from=":J1N_taper_0" to="J1N_bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J1N_taper_0" to="J1N_bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J1S_taper_0" to="J1S_bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J1S_taper_0" to="J1S_bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J1W_taper_0" to="J1W_bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J1W_taper_0" to="J1W_bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J1W_taper_0" to="J1W_bay" fromLane="2" toLane="3" dir="s" state="M"/>
    <connection from=":J2_0" to="J1E" fromLane="0" toLane="1" via=":J2_14_0" dir="r" state="m"/>
    <connection from=":J2_14" to="J1E" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":J2_1" to="J2S_out" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J2_2" to="J3W" fromLane="0" toLane="2" via=":J2_15_0" dir="l" state="m"/>
    <connection from=":J2_15" to="J3W" fromLane="0" toLane="2" dir="l" state="m"/>
    <connection from=":J2_3" to="J2N_out" fromLane="0" toLane="1" via=":J2_16_0" dir="r" state="m"/>
    <connection from=":J2_16" to="J2N_out" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":J2_4" to="J1E" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J2_4" to="J1E" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J2_6" to="J2S_out" fromLane="0" toLane="1" via=":J2_17_0" dir="l" state="m"/>
    <connection from=":J2_17" to="J2S_out" fromLane="0" toLane="1" dir="l" state="m"/>
    <connection from=":J2_7" to="J3W" fromLane="0" toLane="1" via=":J2_18_0" dir="r" state="m"/>
    <connection from=":J2_18" to="J3W" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":J2_8" to="J2N_out" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J2_9" to="J1E" fromLane="0" toLane="2" via=":J2_19_0" dir="l" state="m"/>
    <connection from=":J2_19" to="J1E" fromLane="0" toLane="2" dir="l" state="m"/>
    <connection from=":J2_10" to="J2S_out" fromLane="0" toLane="1" via=":J2_20_0" dir="r" state="m"/>
    <connection from=":J2_20" to="J2S_out" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":J2_11" to="J3W" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J2_11" to="J3W" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J2_13" to="J2N_out" fromLane="0" toLane="1" via=":J2_21_0" dir="l" state="m"/>
    <connection from=":J2_21" to="J2N_out" fromLane="0" toLane="1" dir="l" state="m"/>
    <connection from=":J2E_taper_0" to="J2E_bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J2E_taper_0" to="J2E_bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J2E_taper_0" to="J2E_bay" fromLane="2" toLane="3" dir="s" state="M"/>
    <connection from=":J2N_taper_0" to="J2N_bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J2N_taper_0" to="J2N_bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J2S_taper_0" to="J2S_bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J2S_taper_0" to="J2S_bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J2W_taper_0" to="J2W_bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J2W_taper_0" to="J2W_bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J2W_taper_0" to="J2W_bay" fromLane="2" toLane="3" dir="s" state="M"/>
    <connection from=":J3_0" to="J2E" fromLane="0" toLane="1" via=":J3_14_0" dir="r" state="m"/>
    <connection from=":J3_14" to="J2E" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":J3_1" to="J3S_out" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J3_2" to="J3E_out" fromLane="0" toLane="2" via=":J3_15_0" dir="l" state="m"/>
    <connection from=":J3_15" to="J3E_out" fromLane="0" toLane="2" dir="l" state="m"/>
    <connection from=":J3_3" to="J3N_out" fromLane="0" toLane="1" via=":J3_16_0" dir="r" state="m"/>
    <connection from=":J3_16" to="J3N_out" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":J3_4" to="J2E" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J3_4" to="J2E" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J3_6" to="J3S_out" fromLane="0" toLane="1" via=":J3_17_0" dir="l" state="m"/>
    <connection from=":J3_17" to="J3S_out" fromLane="0" toLane="1" dir="l" state="m"/>
    <connection from=":J3_7" to="J3E_out" fromLane="0" toLane="1" via=":J3_18_0" dir="r" state="m"/>
    <connection from=":J3_18" to="J3E_out" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":J3_8" to="J3N_out" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J3_9" to="J2E" fromLane="0" toLane="2" via=":J3_19_0" dir="l" state="m"/>
    <connection from=":J3_19" to="J2E" fromLane="0" toLane="2" dir="l" state="m"/>
    <connection from=":J3_10" to="J3S_out" fromLane="0" toLane="1" via=":J3_20_0" dir="r" state="m"/>
    <connection from=":J3_20" to="J3S_out" fromLane="0" toLane="1" dir="r" state="m"/>
    <connection from=":J3_11" to="J3E_out" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J3_11" to="J3E_out" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J3_13" to="J3N_out" fromLane="0" toLane="1" via=":J3_21_0" dir="l" state="m"/>
    <connection from=":J3_21" to="J3N_out" fromLane="0" toLane="1" dir="l" state="m"/>
    <connection from=":J3E_taper_0" to="J3E_bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J3E_taper_0" to="J3E_bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J3E_taper_0" to="J3E_bay" fromLane="2" toLane="3" dir="s" state="M"/>
    <connection from=":J3N_taper_0" to="J3N_bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J3N_taper_0" to="J3N_bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J3S_taper_0" to="J3S_bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J3S_taper_0" to="J3S_bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J3W_taper_0" to="J3W_bay" fromLane="0" toLane="1" dir="s" state="M"/>
    <connection from=":J3W_taper_0" to="J3W_bay" fromLane="1" toLane="2" dir="s" state="M"/>
    <connection from=":J3W_taper_0" to="J3W_bay" fromLane="2" toLane="3" dir="s" state="M"/>

    <connection from=":J1_c0" to=":J1_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J1_c1" to=":J1_w1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J1_c2" to=":J1_w2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J1_c3" to=":J1_w3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J1_w0" to=":J1_c3" fromLane="0" toLane="0" tl="J1" linkIndex="14" dir="s" state="M"/>
    <connection from=":J1_w0" to="J1W_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J1N_bay" to=":J1_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J1_w1" to=":J1_c0" fromLane="0" toLane="0" tl="J1" linkIndex="17" dir="s" state="M"/>
    <connection from=":J1_w1" to="J1N_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J1E_bay" to=":J1_w1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J1_w2" to=":J1_c1" fromLane="0" toLane="0" tl="J1" linkIndex="16" dir="s" state="M"/>
    <connection from=":J1_w2" to="J2W" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J1S_bay" to=":J1_w2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J1_w3" to=":J1_c2" fromLane="0" toLane="0" tl="J1" linkIndex="15" dir="s" state="M"/>
    <connection from=":J1_w3" to="J1S_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J1W_bay" to=":J1_w3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J1E_taper_w0" to="J1E_bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J1E" to=":J1E_taper_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J1N_end_w0" to="J1N" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J1N_out" to=":J1N_end_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J1N_taper_w0" to="J1N_bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J1N" to=":J1N_taper_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J1S_end_w0" to="J1S" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J1S_out" to=":J1S_end_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J1S_taper_w0" to="J1S_bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J1S" to=":J1S_taper_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J1W_end_w0" to="J1W" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J1W_out" to=":J1W_end_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J1W_taper_w0" to="J1W_bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J1W" to=":J1W_taper_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J2_c0" to=":J2_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J2_c1" to=":J2_w1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J2_c2" to=":J2_w2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J2_c3" to=":J2_w3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J2_w0" to=":J2_c3" fromLane="0" toLane="0" tl="J2" linkIndex="14" dir="s" state="M"/>
    <connection from=":J2_w0" to="J1E" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J2N_bay" to=":J2_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J2_w1" to=":J2_c0" fromLane="0" toLane="0" tl="J2" linkIndex="17" dir="s" state="M"/>
    <connection from=":J2_w1" to="J2N_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J2E_bay" to=":J2_w1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J2_w2" to=":J2_c1" fromLane="0" toLane="0" tl="J2" linkIndex="16" dir="s" state="M"/>
    <connection from=":J2_w2" to="J3W" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J2S_bay" to=":J2_w2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J2_w3" to=":J2_c2" fromLane="0" toLane="0" tl="J2" linkIndex="15" dir="s" state="M"/>
    <connection from=":J2_w3" to="J2S_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J2W_bay" to=":J2_w3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J2E_taper_w0" to="J2E_bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J2E" to=":J2E_taper_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J2N_end_w0" to="J2N" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J2N_out" to=":J2N_end_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J2N_taper_w0" to="J2N_bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J2N" to=":J2N_taper_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J2S_end_w0" to="J2S" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J2S_out" to=":J2S_end_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J2S_taper_w0" to="J2S_bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J2S" to=":J2S_taper_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J2W_taper_w0" to="J2W_bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J2W" to=":J2W_taper_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3_c0" to=":J3_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3_c1" to=":J3_w1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3_c2" to=":J3_w2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3_c3" to=":J3_w3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3_w0" to=":J3_c3" fromLane="0" toLane="0" tl="J3" linkIndex="14" dir="s" state="M"/>
    <connection from=":J3_w0" to="J2E" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J3N_bay" to=":J3_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3_w1" to=":J3_c0" fromLane="0" toLane="0" tl="J3" linkIndex="17" dir="s" state="M"/>
    <connection from=":J3_w1" to="J3N_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J3E_bay" to=":J3_w1" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3_w2" to=":J3_c1" fromLane="0" toLane="0" tl="J3" linkIndex="16" dir="s" state="M"/>
    <connection from=":J3_w2" to="J3E_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J3S_bay" to=":J3_w2" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3_w3" to=":J3_c2" fromLane="0" toLane="0" tl="J3" linkIndex="15" dir="s" state="M"/>
    <connection from=":J3_w3" to="J3S_out" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J3W_bay" to=":J3_w3" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3E_end_w0" to="J3E" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J3E_out" to=":J3E_end_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3E_taper_w0" to="J3E_bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J3E" to=":J3E_taper_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3N_end_w0" to="J3N" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J3N_out" to=":J3N_end_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3N_taper_w0" to="J3N_bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J3N" to=":J3N_taper_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3S_end_w0" to="J3S" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J3S_out" to=":J3S_end_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3S_taper_w0" to="J3S_bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J3S" to=":J3S_taper_w0" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from=":J3W_taper_w0" to="J3W_bay" fromLane="0" toLane="0" dir="s" state="M"/>
    <connection from="J3W" to=":J3W_taper_w0" fromLane="0" toLane="0" dir="s" state="M"/>
</net>
