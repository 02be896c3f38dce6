# yaml-language-server: $schema=../schema.json
# Sensors that wander, on the map and off it, and report to two sinks.
duration: 2 h
map: { roads: [town/roads.wkt, town/paths.wkt], size: [1800, 1250] }
traffic: { warmup: 500 }
groups:
  m: { count: 20, buffer: 1 MB, movement: { model: map-walk, speed: [1, 6], pause: [0, 30] } }
  r: { count: 20, buffer: 1 MB, movement: { model: random-walk, speed: [1, 6], pause: [0, 30] } }
  sink: { count: 2, buffer: 1 MB, movement: { model: random-waypoint, speed: [8, 12], pause: [0, 30] } }
radio: { channel: exclusive, control: free, range: 25, bitRate: 100 kB/s }
content:
  ttl: 45 min
  messages: { every: [10, 19], size: 50 kB, from: [m, r], to: sink, start: 600, end: 6000, prefix: S }
protocol: { name: epidemic, options: { queue: random } }
