seed: 1
duration: 43200
step: 0.1
map: { roads: [city/roads.wkt, city/paths.wkt], units: m }
traffic: { warmup: 1000 }
groups:
  w:
    count: 80
    prefix: w
    buffer: 5 MB
    movement: { model: shortest-path, speed: [0.5, 1.5], pause: [0, 120] }
  c:
    count: 40
    prefix: c
    buffer: 5 MB
    movement: { model: shortest-path, layers: [1], speed: [2.7, 13.9], pause: [0, 120] }
  ring:
    count: 2
    prefix: ring
    buffer: 50 MB
    movement: { model: route, speed: [7, 10], pause: [10, 30], stops: city/ring.wkt, type: ring }
    radios: [main, far]
  line:
    count: 4
    prefix: line
    buffer: 50 MB
    movement: { model: route, speed: [7, 10], pause: [10, 30], stops: city/line.wkt, type: back-and-forth }
radio: { channel: exclusive, control: free, roundToStep: true, bitRate: 250 kB/s, range: 10 }
radios: { far: { bitRate: 10 MB/s, range: 1000 } }
content: { messages: { every: [25, 34], size: [500 kB, 1 MB], prefix: M, ttl: 300 min } }
protocol: { name: epidemic, options: { queue: random } }
reports: { name: city, write: [MessageStatsReport] }
