# yaml-language-server: $schema=schema.json
# Every key is optional, and is shown here at its default. A bare number is in metres, seconds, m/s or bytes.
seed: 1 # one seed gives one result
duration: 10 min # vehicles that enter within this time are measured
step: 0.1 s # the protocols' reaction time

road:
  length: 5 km
  rampSpeed: 10 m/s # a vehicle approaches its entrance's infostation at this speed
  # infostations: [0, 2.5 km, 5 km] # positions; by default one at each end

traffic:
  rate: 0.1 # Poisson arrivals a second, both directions together; 360/h is the same
  classes: # a negative velocity is reverse traffic; add a share to each for unequal classes
    - { velocity: 20 m/s }
    - { velocity: 25 m/s }
    - { velocity: 30 m/s }
    - { velocity: -20 m/s }
    - { velocity: -25 m/s }
    - { velocity: -30 m/s }
  # In place of classes, a continuous distribution:
  # speeds: { distribution: normal, mean: 100 km/h, deviation: 15 km/h, min: 60 km/h, max: 140 km/h }
  # In place of rate and classes, a list:
  # vehicles: [{ id: a, enter: 0, velocity: 90 km/h }, { id: b, enter: 30 s, velocity: -110 km/h }]

radio:
  range: 200 m
  window: range # a link is open within range; with approach, the paper's, it closes as the two pass
  packetRate: 50 # packets a second; two vehicles send at half of it each
  # bitRate: 6 Mb/s # in place of packetRate

content:
  size: 1 MiB # random bytes
  # file: map.pdf # in place of size: a real file, relative to this one
  blockSize: 1 KiB
  code: uniform # or lt, or { name: lt, c: 0.03, delta: 0.05 }

protocol: two-hop
