seed: 1
duration: 7200
step: 0.1
map: { size: [2500, 2000] }
traffic: { warmup: 1000 }
groups:
  n:
    count: 50
    prefix: n
    buffer: 10 MB
    movement: { model: random-waypoint, speed: [2, 12], pause: [0, 60] }
radio: { channel: exclusive, control: free, roundToStep: true, bitRate: 250 kB/s, range: 30 }
content: { messages: { every: [15, 24], size: [200 kB, 600 kB], prefix: M, ttl: 60 min } }
protocol: { name: epidemic, options: { queue: random } }
reports: { name: field, write: [MessageStatsReport] }
