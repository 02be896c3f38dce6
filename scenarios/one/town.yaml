seed: 1
duration: 10800
step: 0.1
map: { roads: [roads.wkt, paths.wkt], units: m }
traffic: { warmup: 1000 }
groups:
  w:
    count: 30
    prefix: w
    buffer: 5 MB
    movement:
      model: shortest-path
      speed: [0.5, 1.5]
      pause: [0, 120]
      destinations: [{ at: shops.wkt, share: 0.4 }]
  c:
    count: 15
    prefix: c
    buffer: 5 MB
    movement: { model: shortest-path, layers: [1], speed: [3, 14], pause: [0, 120] }
  ring:
    count: 2
    prefix: ring
    buffer: 50 MB
    movement: { model: route, layers: [1], speed: [7, 10], pause: [10, 30], stops: ring.wkt, type: ring }
    radios: [main, far]
  line:
    count: 2
    prefix: line
    buffer: 50 MB
    movement:
      model: route
      layers: [1]
      speed: [7, 10]
      pause: [10, 30]
      stops: line.wkt
      type: back-and-forth
    radios: [main, far]
  kiosk:
    count: 1
    prefix: kiosk
    buffer: 50 MB
    movement: { model: fixed, at: [1371.3, 1554.3] }
    radios: [far]
radio: { channel: exclusive, control: free, roundToStep: true, bitRate: 250 kB/s, range: 10 }
radios: { far: { bitRate: 2 MB/s, range: 300 } }
content:
  messages:
    every: [25, 34]
    size: [300 kB, 700 kB]
    from: [w, c]
    to: [w, c]
    prefix: M
    ttl: 90 min
protocol: { name: epidemic, options: { queue: random } }
reports: { name: town, write: [MessageStatsReport] }
