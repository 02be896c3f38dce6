# Sixty cars in a small, made-up town. For your own town, name an extract of OpenStreetMap in map.roads.
duration: 15 min
step: 0.5 s
map: { roads: ../../../scenarios/streets/roads.wkt }
traffic:
  count: 60
  movement: { model: shortest-path, speed: [20 km/h, 50 km/h], pause: [0, 2 min] }
infostations: { at: { count: 1 } }
radio: { range: 60 m, packetRate: 10 }
content: { size: 1 MiB, blockSize: 4 KiB }
