# yaml-language-server: $schema=schema.json
# Walkers and cars in a small, made-up town send each other messages, on the channel of The ONE.
duration: 1 h

map: { roads: streets/roads.wkt }

groups:
  walker: { count: 25, buffer: 5 MB, movement: { speed: [0.5, 1.5], pause: [0, 2 min] } }
  car: { count: 10, buffer: 5 MB, movement: { speed: [10 km/h, 50 km/h], pause: [0, 2 min] } }

radio:
  channel: exclusive # a node takes part in one transfer at a time
  control: free # summaries take no airtime
  range: 20 m
  bitRate: 2 Mb/s

content:
  ttl: 30 min
  messages: { every: [10 s, 20 s], size: [250 kB, 500 kB] } # each from one random node to another

protocol: spray-and-wait # or epidemic, prophet, prophet-v2, maxprop, first-contact or direct
