# Forty nodes in a small, made-up town send each other about 240 messages of half a megabyte in an hour.
duration: 1 h
map: { roads: ../../../scenarios/streets/roads.wkt }
traffic:
  count: 40
  movement: { model: shortest-path, speed: [1, 6], pause: [0, 2 min] }
groups: { default: { buffer: 4 MB } }
radio: { channel: exclusive, control: free, range: 20 m, bitRate: 8 Mb/s }
content:
  ttl: 30 min
  messages: { every: [10 s, 20 s], size: [250 kB, 750 kB] }
