format_version: 1
scenario: town.sumocfg
domain_id: 7
hosts:
  plant: {address: 127.0.0.1, bridge: true}
  centre: {address: 127.0.0.1, regions: [0]}
  corner: {address: 127.0.0.1, agents: [C]}
