# yaml-language-server: $schema=schema.json
# Five streams of cars cross a grid of streets, on one shared channel. Only those that pass a corner with an
# infostation get packets at first hand. SUMO 1.15 made the trace, in the folder town/, with:
#   netgenerate --grid --grid.x-number 5 --grid.y-number 4 --grid.length 300 -o town.net.xml
#   sumo -n town.net.xml -r town.rou.xml --seed 1 --weights.random-factor 2 \
#     --fcd-output town.fcd.xml.gz --fcd-output.attributes x,y,speed
road:
  infostations:
    - [0, 0]
    - [1200, 900]
traffic:
  trace: town/town.fcd.xml.gz
radio:
  range: 100 m
  bitRate: 3 Mb/s
  channel: shared
  loss: 5%
content:
  size: 3 MiB
  code: lt
