<?xml version='1.0' encoding='utf-8'?>
<routes>
  <vType id="car" length="5" minGap="2.5" />
  <routeDistribution id="J1W">
    <route id="J1W-J3E_out" edges="J1W J1W_bay J2W J2W_bay J3W J3W_bay J3E_out" probability="0.512" />
    <route id="J1W-J3N_out" edges="J1W J1W_bay J2W J2W_bay J3W J3W_bay J3N_out" probability="0.064" />
    <route id="J1W-J3S_out" edges="J1W J1W_bay J2W J2W_bay J3W J3W_bay J3S_out" probability="0.064" />
    <route id="J1W-J2N_out" edges="J1W J1W_bay J2W J2W_bay J2N_out" probability="0.08" />
    <route id="J1W-J2S_out" edges="J1W J1W_bay J2W J2W_bay J2S_out" probability="0.08" />
    <route id="J1W-J1N_out" edges="J1W J1W_bay J1N_out" probability="0.1" />
    <route id="J1W-J1S_out" edges="J1W J1W_bay J1S_out" probability="0.1" />
  </routeDistribution>
  <routeDistribution id="J1S">
    <route id="J1S-J1N_out" edges="J1S J1S_bay J1N_out" probability="0.5" />
    <route id="J1S-J1W_out" edges="J1S J1S_bay J1W_out" probability="0.25" />
    <route id="J1S-J3E_out" edges="J1S J1S_bay J2W J2W_bay J3W J3W_bay J3E_out" probability="0.16" />
    <route id="J1S-J3N_out" edges="J1S J1S_bay J2W J2W_bay J3W J3W_bay J3N_out" probability="0.02" />
    <route id="J1S-J3S_out" edges="J1S J1S_bay J2W J2W_bay J3W J3W_bay J3S_out" probability="0.02" />
    <route id="J1S-J2N_out" edges="J1S J1S_bay J2W J2W_bay J2N_out" probability="0.025" />
    <route id="J1S-J2S_out" edges="J1S J1S_bay J2W J2W_bay J2S_out" probability="0.025" />
  </routeDistribution>
  <routeDistribution id="J1N">
    <route id="J1N-J1S_out" edges="J1N J1N_bay J1S_out" probability="0.5" />
    <route id="J1N-J3E_out" edges="J1N J1N_bay J2W J2W_bay J3W J3W_bay J3E_out" probability="0.16" />
    <route id="J1N-J3N_out" edges="J1N J1N_bay J2W J2W_bay J3W J3W_bay J3N_out" probability="0.02" />
    <route id="J1N-J3S_out" edges="J1N J1N_bay J2W J2W_bay J3W J3W_bay J3S_out" probability="0.02" />
    <route id="J1N-J2N_out" edges="J1N J1N_bay J2W J2W_bay J2N_out" probability="0.025" />
    <route id="J1N-J2S_out" edges="J1N J1N_bay J2W J2W_bay J2S_out" probability="0.025" />
    <route id="J1N-J1W_out" edges="J1N J1N_bay J1W_out" probability="0.25" />
  </routeDistribution>
  <routeDistribution id="J2S">
    <route id="J2S-J2N_out" edges="J2S J2S_bay J2N_out" probability="0.5" />
    <route id="J2S-J1W_out" edges="J2S J2S_bay J1E J1E_bay J1W_out" probability="0.2" />
    <route id="J2S-J1S_out" edges="J2S J2S_bay J1E J1E_bay J1S_out" probability="0.025" />
    <route id="J2S-J1N_out" edges="J2S J2S_bay J1E J1E_bay J1N_out" probability="0.025" />
    <route id="J2S-J3E_out" edges="J2S J2S_bay J3W J3W_bay J3E_out" probability="0.2" />
    <route id="J2S-J3N_out" edges="J2S J2S_bay J3W J3W_bay J3N_out" probability="0.025" />
    <route id="J2S-J3S_out" edges="J2S J2S_bay J3W J3W_bay J3S_out" probability="0.025" />
  </routeDistribution>
  <routeDistribution id="J2N">
    <route id="J2N-J2S_out" edges="J2N J2N_bay J2S_out" probability="0.5" />
    <route id="J2N-J3E_out" edges="J2N J2N_bay J3W J3W_bay J3E_out" probability="0.2" />
    <route id="J2N-J3N_out" edges="J2N J2N_bay J3W J3W_bay J3N_out" probability="0.025" />
    <route id="J2N-J3S_out" edges="J2N J2N_bay J3W J3W_bay J3S_out" probability="0.025" />
    <route id="J2N-J1W_out" edges="J2N J2N_bay J1E J1E_bay J1W_out" probability="0.2" />
    <route id="J2N-J1S_out" edges="J2N J2N_bay J1E J1E_bay J1S_out" probability="0.025" />
    <route id="J2N-J1N_out" edges="J2N J2N_bay J1E J1E_bay J1N_out" probability="0.025" />
  </routeDistribution>
  <routeDistribution id="J3S">
    <route id="J3S-J3N_out" edges="J3S J3S_bay J3N_out" probability="0.5" />
    <route id="J3S-J1W_out" edges="J3S J3S_bay J2E J2E_bay J1E J1E_bay J1W_out" probability="0.16" />
    <route id="J3S-J1S_out" edges="J3S J3S_bay J2E J2E_bay J1E J1E_bay J1S_out" probability="0.02" />
    <route id="J3S-J1N_out" edges="J3S J3S_bay J2E J2E_bay J1E J1E_bay J1N_out" probability="0.02" />
    <route id="J3S-J2S_out" edges="J3S J3S_bay J2E J2E_bay J2S_out" probability="0.025" />
    <route id="J3S-J2N_out" edges="J3S J3S_bay J2E J2E_bay J2N_out" probability="0.025" />
    <route id="J3S-J3E_out" edges="J3S J3S_bay J3E_out" probability="0.25" />
  </routeDistribution>
  <routeDistribution id="J3E">
    <route id="J3E-J1W_out" edges="J3E J3E_bay J2E J2E_bay J1E J1E_bay J1W_out" probability="0.512" />
    <route id="J3E-J1S_out" edges="J3E J3E_bay J2E J2E_bay J1E J1E_bay J1S_out" probability="0.064" />
    <route id="J3E-J1N_out" edges="J3E J3E_bay J2E J2E_bay J1E J1E_bay J1N_out" probability="0.064" />
    <route id="J3E-J2S_out" edges="J3E J3E_bay J2E J2E_bay J2S_out" probability="0.08" />
    <route id="J3E-J2N_out" edges="J3E J3E_bay J2E J2E_bay J2N_out" probability="0.08" />
    <route id="J3E-J3S_out" edges="J3E J3E_bay J3S_out" probability="0.1" />
    <route id="J3E-J3N_out" edges="J3E J3E_bay J3N_out" probability="0.1" />
  </routeDistribution>
  <routeDistribution id="J3N">
    <route id="J3N-J3S_out" edges="J3N J3N_bay J3S_out" probability="0.5" />
    <route id="J3N-J3E_out" edges="J3N J3N_bay J3E_out" probability="0.25" />
    <route id="J3N-J1W_out" edges="J3N J3N_bay J2E J2E_bay J1E J1E_bay J1W_out" probability="0.16" />
    <route id="J3N-J1S_out" edges="J3N J3N_bay J2E J2E_bay J1E J1E_bay J1S_out" probability="0.02" />
    <route id="J3N-J1N_out" edges="J3N J3N_bay J2E J2E_bay J1E J1E_bay J1N_out" probability="0.02" />
    <route id="J3N-J2S_out" edges="J3N J3N_bay J2E J2E_bay J2S_out" probability="0.025" />
    <route id="J3N-J2N_out" edges="J3N J3N_bay J2E J2E_bay J2N_out" probability="0.025" />
  </routeDistribution>
  <personFlow begin="0" end="1800" period="exp(0.00277778)" id="J1W_walk" departPos="-10">
    <walk from="J1W_bay" to="J1W_out" arrivalPos="10" />
  </personFlow>
  <personFlow begin="0" end="1800" period="exp(0.00277778)" id="J1S_walk" departPos="-10">
    <walk from="J1S_bay" to="J1S_out" arrivalPos="10" />
  </personFlow>
  <personFlow begin="0" end="1800" period="exp(0.00277778)" id="J1E_walk" departPos="-10">
    <walk from="J1E_bay" to="J2W" arrivalPos="10" />
  </personFlow>
  <personFlow begin="0" end="1800" period="exp(0.00277778)" id="J1N_walk" departPos="-10">
    <walk from="J1N_bay" to="J1N_out" arrivalPos="10" />
  </personFlow>
  <personFlow begin="0" end="1800" period="exp(0.00277778)" id="J2W_walk" departPos="-10">
    <walk from="J2W_bay" to="J1E" arrivalPos="10" />
  </personFlow>
  <personFlow begin="0" end="1800" period="exp(0.00277778)" id="J2S_walk" departPos="-10">
    <walk from="J2S_bay" to="J2S_out" arrivalPos="10" />
  </personFlow>
  <personFlow begin="0" end="1800" period="exp(0.00277778)" id="J2E_walk" departPos="-10">
    <walk from="J2E_bay" to="J3W" arrivalPos="10" />
  </personFlow>
  <personFlow begin="0" end="1800" period="exp(0.00277778)" id="J2N_walk" departPos="-10">
    <walk from="J2N_bay" to="J2N_out" arrivalPos="10" />
  </personFlow>
  <personFlow begin="0" end="1800" period="exp(0.00277778)" id="J3W_walk" departPos="-10">
    <walk from="J3W_bay" to="J2E" arrivalPos="10" />
  </personFlow>
  <personFlow begin="0" end="1800" period="exp(0.00277778)" id="J3S_walk" departPos="-10">
    <walk from="J3S_bay" to="J3S_out" arrivalPos="10" />
  </personFlow>
  <personFlow begin="0" end="1800" period="exp(0.00277778)" id="J3E_walk" departPos="-10">
    <walk from="J3E_bay" to="J3E_out" arrivalPos="10" />
  </personFlow>
  <personFlow begin="0" end="1800" period="exp(0.00277778)" id="J3N_walk" departPos="-10">
    <walk from="J3N_bay" to="J3N_out" arrivalPos="10" />
  </personFlow>
  <flow id="J1W_0" type="car" route="J1W" begin="0" end="1800" period="exp(0.27777778)" departSpeed="max" departLane="best" />
  <flow id="J1S_0" type="car" route="J1S" begin="0" end="1800" period="exp(0.11111111)" departSpeed="max" departLane="best" />
  <flow id="J1N_0" type="car" route="J1N" begin="0" end="1800" period="exp(0.11111111)" departSpeed="max" departLane="best" />
  <flow id="J2S_0" type="car" route="J2S" begin="0" end="1800" period="exp(0.11111111)" departSpeed="max" departLane="best" />
  <flow id="J2N_0" type="car" route="J2N" begin="0" end="1800" period="exp(0.11111111)" departSpeed="max" departLane="best" />
  <flow id="J3S_0" type="car" route="J3S" begin="0" end="1800" period="exp(0.11111111)" departSpeed="max" departLane="best" />
  <flow id="J3E_0" type="car" route="J3E" begin="0" end="1800" period="exp(0.27777778)" departSpeed="max" departLane="best" />
  <flow id="J3N_0" type="car" route="J3N" begin="0" end="1800" period="exp(0.11111111)" departSpeed="max" departLane="best" />
</routes>