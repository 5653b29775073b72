<?xml version='1.0' encoding='utf-8'?>
<routes>
  <vType id="car" length="5" minGap="2.5" />
  <routeDistribution id="1L">
    <route id="1L-7R-4R" edges="1L 7R 4R" probability="0.49" />
    <route id="1L-7R-5R" edges="1L 7R 5R" probability="0.07" />
    <route id="1L-7R-6R" edges="1L 7R 6R" probability="0.14" />
    <route id="1L-5L" edges="1L 5L" probability="0.1" />
    <route id="1L-6L" edges="1L 6L" probability="0.2" />
  </routeDistribution>
  <routeDistribution id="2L">
    <route id="2L-6L" edges="2L 6L" probability="0.7" />
    <route id="2L-7R-4R" edges="2L 7R 4R" probability="0.07" />
    <route id="2L-7R-5R" edges="2L 7R 5R" probability="0.01" />
    <route id="2L-7R-6R" edges="2L 7R 6R" probability="0.02" />
    <route id="2L-4L" edges="2L 4L" probability="0.2" />
  </routeDistribution>
  <routeDistribution id="3L">
    <route id="3L-5L" edges="3L 5L" probability="0.7" />
    <route id="3L-4L" edges="3L 4L" probability="0.1" />
    <route id="3L-7R-4R" edges="3L 7R 4R" probability="0.14" />
    <route id="3L-7R-5R" edges="3L 7R 5R" probability="0.02" />
    <route id="3L-7R-6R" edges="3L 7R 6R" probability="0.04" />
  </routeDistribution>
  <routeDistribution id="1R">
    <route id="1R-7L-4L" edges="1R 7L 4L" probability="0.49" />
    <route id="1R-7L-6L" edges="1R 7L 6L" probability="0.07" />
    <route id="1R-7L-5L" edges="1R 7L 5L" probability="0.14" />
    <route id="1R-6R" edges="1R 6R" probability="0.1" />
    <route id="1R-5R" edges="1R 5R" probability="0.2" />
  </routeDistribution>
  <routeDistribution id="2R">
    <route id="2R-6R" edges="2R 6R" probability="0.7" />
    <route id="2R-4R" edges="2R 4R" probability="0.1" />
    <route id="2R-7L-4L" edges="2R 7L 4L" probability="0.14" />
    <route id="2R-7L-6L" edges="2R 7L 6L" probability="0.02" />
    <route id="2R-7L-5L" edges="2R 7L 5L" probability="0.04" />
  </routeDistribution>
  <routeDistribution id="3R">
    <route id="3R-5R" edges="3R 5R" probability="0.7" />
    <route id="3R-7L-4L" edges="3R 7L 4L" probability="0.07" />
    <route id="3R-7L-6L" edges="3R 7L 6L" probability="0.01" />
    <route id="3R-7L-5L" edges="3R 7L 5L" probability="0.02" />
    <route id="3R-4R" edges="3R 4R" probability="0.2" />
  </routeDistribution>
  <flow id="1L_0" type="car" route="1L" begin="0" end="1800" period="exp(0.23611111)" departSpeed="max" />
  <flow id="2L_0" type="car" route="2L" begin="0" end="1800" period="exp(0.06944444)" departSpeed="max" />
  <flow id="3L_0" type="car" route="3L" begin="0" end="1800" period="exp(0.06944444)" departSpeed="max" />
  <flow id="1R_0" type="car" route="1R" begin="0" end="1800" period="exp(0.08333333)" departSpeed="max" />
  <flow id="2R_0" type="car" route="2R" begin="0" end="1800" period="exp(0.16666667)" departSpeed="max" />
  <flow id="3R_0" type="car" route="3R" begin="0" end="1800" period="exp(0.16666667)" departSpeed="max" />
</routes>