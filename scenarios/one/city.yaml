# yaml-language-server: $schema=../schema.json
# The size of the usual study: 126 nodes for twelve hours, and about 1,460 messages of 0.5 to 1 MB.
duration: 12 h
map: { roads: [city/roads.wkt, city/paths.wkt] }
traffic: { warmup: 1000 }
groups:
  w:
    count: 80
    movement: { speed: [0.5, 1.5], pause: [0, 120] }
    buffer: 5 MB
  c:
    count: 40
    movement: { speed: [2.7, 13.9], pause: [0, 120], layers: roads }
    buffer: 5 MB
  ring:
    count: 2
    movement: { model: route, stops: city/ring.wkt, type: ring, speed: [7, 10], pause: [10, 30] }
    buffer: 50 MB
    radios: [main, far]
  line:
    count: 4
    movement: { model: route, stops: city/line.wkt, speed: [7, 10], pause: [10, 30] }
    buffer: 50 MB
radio: { channel: exclusive, control: free, range: 10, bitRate: 250 kB/s }
radios: { far: { range: 1000, bitRate: 10 MB/s } }
content:
  ttl: 5 h
  messages: { every: [25, 34], size: [500 kB, 1 MB] }
protocol: { name: epidemic, options: { queue: random } }
