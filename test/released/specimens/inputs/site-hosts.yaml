format_version: 1
site: site.yaml
domain_id: 8
keystore: /etc/fuzzy-mpc/keystore
hosts:
  centre: {address: 127.0.0.1, bridge: true, regions: [0]}
  street: {address: 127.0.0.1, agents: [first, second]}
  office: {address: 127.0.0.1}
