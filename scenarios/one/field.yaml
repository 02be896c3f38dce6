# yaml-language-server: $schema=../schema.json
# Fifty nodes in an open field, with short contacts and tight buffers.
duration: 2 h
map: { size: [2500, 2000] }
traffic:
  count: 50
  movement: { model: random-waypoint, speed: [2, 12], pause: [0, 60] }
  warmup: 1000
groups: { default: { buffer: 10 MB } }
radio: { channel: exclusive, control: free, range: 30, bitRate: 250 kB/s }
content:
  ttl: 60 min
  messages: { every: [15, 24], size: [200 kB, 600 kB] }
protocol: { name: epidemic, options: { queue: random } }
