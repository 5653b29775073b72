# Which node runs where: `fuzzy-mpc deploy config/hosts.yaml --out DIR`; see docs/deployment.md.
# As it stands, every host is this machine. Give each its own address to spread them.
format_version: 1
scenario: arterial   # or, for signal controllers: site: site.yaml
domain_id: 7
hosts:
  plant: {address: 127.0.0.1, bridge: true}
  centre: {address: 127.0.0.1, regions: [0]}
  left: {address: 127.0.0.1, agents: [L]}
  right: {address: 127.0.0.1, agents: [R]}
