# yaml-language-server: $schema=../schema.json
# Walkers, cars, buses and a kiosk in a made-up town. The buses have a second, long radio, and the kiosk only that.
duration: 3 h
map: { roads: [town/roads.wkt, town/paths.wkt] }
traffic: { warmup: 1000 }
groups:
  w:
    count: 30
    movement: { speed: [0.5, 1.5], pause: [0, 120], destinations: { at: town/shops.wkt, share: 0.4 } }
    buffer: 5 MB
  c:
    count: 15
    movement: { speed: [3, 14], pause: [0, 120], layers: roads }
    buffer: 5 MB
  ring:
    count: 2
    movement: { model: route, stops: town/ring.wkt, type: ring, speed: [7, 10], pause: [10, 30], layers: roads }
    buffer: 50 MB
    radios: [main, far]
  line:
    count: 2
    movement: { model: route, stops: town/line.wkt, speed: [7, 10], pause: [10, 30], layers: roads }
    buffer: 50 MB
    radios: [main, far]
  kiosk:
    count: 1
    movement: { model: fixed, at: [900, 500] }
    buffer: 50 MB
    radios: far
radio: { channel: exclusive, control: free, range: 10, bitRate: 250 kB/s }
radios: { far: { range: 300, bitRate: 2 MB/s } }
content:
  ttl: 90 min
  messages: { every: [25, 34], size: [300 kB, 700 kB], from: [w, c], to: [w, c] }
protocol: { name: epidemic, options: { queue: random } }
