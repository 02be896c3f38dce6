seed: 1
duration: 7200
step: 0.1
map: { roads: [roads.wkt, paths.wkt], units: m, size: [1800, 1250], corner: [471.3, 804.3] }
traffic: { warmup: 500 }
groups:
  m:
    count: 20
    prefix: m
    buffer: 1 MB
    movement: { model: map-walk, speed: [1, 6], pause: [0, 30] }
  r:
    count: 20
    prefix: r
    buffer: 1 MB
    movement: { model: random-walk, speed: [1, 6], pause: [0, 30] }
  sink:
    count: 2
    prefix: sink
    buffer: 1 MB
    movement: { model: random-waypoint, speed: [8, 12], pause: [0, 30] }
radio: { channel: exclusive, control: free, roundToStep: true, bitRate: 100 kB/s, range: 25 }
content:
  messages:
    every: [10, 19]
    size: 50 kB
    from: [m, r]
    to: [sink]
    start: 600
    end: 6000
    prefix: S
    ttl: 45 min
protocol: { name: epidemic, options: { queue: random } }
reports: { name: sinks, write: [MessageStatsReport] }
