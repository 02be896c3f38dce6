# A file spreads from one infostation in the middle of a town of 8 by 8 blocks.
# For your own town, name an extract of OpenStreetMap in both map.roads and map.buildings.
duration: 10 min
step: 0.5 s
map: { grid: { columns: 8, rows: 8, block: 100 m, street: 15 m } }
traffic:
  count: 40
  movement: { model: shortest-path, speed: [20 km/h, 50 km/h], pause: [0, 1 min] }
infostations: { at: [[400, 400]] }
radio: { range: 200 m, packetRate: 10, buildings: block }
content: { size: 1 MiB, blockSize: 4 KiB }
protocol: epidemic
