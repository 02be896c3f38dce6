# yaml-language-server: $schema=schema.json
# Cars and buses in a small, made-up town, where three infostations (roadside units) hand out one file.
seed: 1 # each seed gives other trips
duration: 15 min

map:
  roads: streets/roads.wkt # or an extract of OpenStreetMap, a SUMO network or GeoJSON
  # In place of roads, a grid of streets or an open field:
  # grid: { columns: 8, rows: 6, block: 200 m }
  # size: [2 km, 1 km]

traffic:
  count: 60
  movement:
    model: shortest-path # or map-walk, random-waypoint, random-walk, route or fixed
    speed: [20 km/h, 50 km/h] # drawn for each trip
    pause: [0, 2 min] # after each trip

groups:
  bus:
    count: 4
    movement:
      model: route
      stops: streets/bus-line.wkt
      speed: 30 km/h
      pause: 20 s

infostations:
  at: { count: 3 } # spread over the roads; or a list of places, such as [[620, 640]]

radio:
  range: 60 m
  packetRate: 50 # packets a second

content:
  size: 1 MiB

protocol: two-hop
