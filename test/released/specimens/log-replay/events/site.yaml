# Inferred from an event log. Timings are those seen; addresses are placeholders.
format_version: 1
name: events
controllers:
- id: '1'
  device_id: 1
  snmp: {host: 127.0.0.1, port: 161}
  rings:
  - [1, 2]
  - [3, 4]
  phases:
  - number: 1
    concurrent: [3]
    min_green_s: 5.0
    max_green_s: 9.0
    yellow_s: 3.0
    red_clear_s: 0.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 2
    concurrent: [4]
    min_green_s: 5.0
    max_green_s: 16.0
    yellow_s: 3.0
    red_clear_s: 0.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 3
    concurrent: [1]
    min_green_s: 5.0
    max_green_s: 9.0
    yellow_s: 3.0
    red_clear_s: 0.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 4
    concurrent: [2]
    min_green_s: 5.0
    max_green_s: 16.0
    yellow_s: 3.0
    red_clear_s: 0.0
    walk_s: 0.0
    ped_clear_s: 0.0
  lanes:
  - {id: phase 1 lane 1, phase: 1, stop_detector: 1, stop_zone_m: 2.0, advance_detector: 2, advance_m: 100.0}
  - {id: phase 2 lane 1, phase: 2, stop_detector: 3, stop_zone_m: 2.0, advance_detector: 4, advance_m: 100.0}
  - {id: phase 3 lane 1, phase: 3, stop_detector: 5, stop_zone_m: 2.0, advance_detector: 6, advance_m: 100.0}
  - {id: phase 4 lane 1, phase: 4, stop_detector: 7, stop_zone_m: 2.0, advance_detector: 8, advance_m: 100.0}
- id: '2'
  device_id: 2
  snmp: {host: 127.0.0.1, port: 162}
  rings:
  - [1, 2]
  - [3, 4]
  phases:
  - number: 1
    concurrent: [3]
    min_green_s: 5.0
    max_green_s: 14.0
    yellow_s: 3.0
    red_clear_s: 0.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 2
    concurrent: [4]
    min_green_s: 5.0
    max_green_s: 11.0
    yellow_s: 3.0
    red_clear_s: 0.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 3
    concurrent: [1]
    min_green_s: 5.0
    max_green_s: 14.0
    yellow_s: 3.0
    red_clear_s: 0.0
    walk_s: 0.0
    ped_clear_s: 0.0
  - number: 4
    concurrent: [2]
    min_green_s: 5.0
    max_green_s: 11.0
    yellow_s: 3.0
    red_clear_s: 0.0
    walk_s: 0.0
    ped_clear_s: 0.0
  lanes:
  - {id: phase 1 lane 1, phase: 1, stop_detector: 1, stop_zone_m: 2.0, advance_detector: 2, advance_m: 100.0}
  - {id: phase 2 lane 1, phase: 2, stop_detector: 3, stop_zone_m: 2.0, advance_detector: 4, advance_m: 100.0}
  - {id: phase 3 lane 1, phase: 3, stop_detector: 5, stop_zone_m: 2.0, advance_detector: 6, advance_m: 100.0}
  - {id: phase 4 lane 1, phase: 4, stop_detector: 7, stop_zone_m: 15.0, advance_detector: 8, advance_m: 100.0}
