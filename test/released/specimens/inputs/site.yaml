format_version: 1
name: Main Street
polls_per_s: 5
controllers:
- id: first
  device_id: 11
  snmp: {host: 127.0.0.1, port: 16100, version: v2c, community: {env: CABINET_COMMUNITY}}
  position_m: [0, 10]
  order: skip
  max_wait_s: 150
  max_hold_s: 80
  counts: reports
  sequence: 2
  rings: [[2, 4]]
  phases:
  - {number: 2, concurrent: [], min_green_s: 10, max_green_s: 45, yellow_s: 4, red_clear_s: 1}
  - {number: 4, min_green_s: 5, max_green_s: 30, yellow_s: 3, red_clear_s: 2, walk_s: 7, ped_clear_s: 15}
  lanes:
  - {id: east, approach: main, phase: 2, stop_detector: 1, stop_zone_m: 3, advance_detector: 3, advance_m: 110, speed_mps: 15.6, length_m: 300}
  - {id: north, turn: left, phase: 4, permissive_phase: 4, stop_detector: 2}
- id: second
  snmp:
    host: 127.0.0.1
    port: 16101
    version: v3
    user: engineer
    auth_password: {env: CABINET_PASSWORD}
    auth_protocol: sha256
    privacy_password: {file: privacy.txt}
    privacy_protocol: aes256
    timeout_s: 0.5
    retries: 2
    oids_per_request: 16
    backup_time_suffix: none
  rings: [[2, 4]]
  phases:
  - {number: 2, min_green_s: 10, max_green_s: 45, yellow_s: 4, red_clear_s: 1}
  - {number: 4, min_green_s: 5, max_green_s: 30, yellow_s: 3, red_clear_s: 2}
  lanes:
  - {id: east, phase: 2, stop_detector: 1, feeds: [{controller: first, lane: east, share: 0.8, travel_s: 30}]}
  - {id: north, turn: right, phase: 4, stop_detector: 2}
