# The shipped lab: a plant, four relays and a broker. See docs/deployment.md.
name: twinline

x-confined: &confined
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  read_only: true
  restart: on-failure
  logging:
    driver: json-file
    options: {max-size: 10m}

x-device: &device
  <<: *confined
  image: twinline:latest
  pull_policy: never
  cap_add: [NET_RAW, SYS_NICE]
  tmpfs: [/tmp]

x-ied: &ied
  <<: *device
  networks: [process-bus, station-bus]
  volumes: ["records:/records"]
  environment:
    TWINLINE_MQTT: mqtt://broker

# Docker gives a container's interfaces no fixed order, so devices find the bus by its subnet.
services:
  plant:
    <<: *device
    build: .
    networks: [process-bus]
    command: >-
      merging-unit --scd calero.scd --scenario calero.toml --interface 172.30.61.0/24 --arm --json

  ied-s1:
    <<: *ied
    command: ied --scd calero.scd --name S1 --interface 172.30.61.0/24 --arm --out /records --json
  ied-s2:
    <<: *ied
    command: ied --scd calero.scd --name S2 --interface 172.30.61.0/24 --arm --out /records --json
  ied-r1:
    <<: *ied
    command: ied --scd calero.scd --name R1 --interface 172.30.61.0/24 --arm --out /records --json
  ied-r2:
    <<: *ied
    command: ied --scd calero.scd --name R2 --interface 172.30.61.0/24 --arm --out /records --json

  broker:
    <<: *confined
    image: eclipse-mosquitto:2
    user: mosquitto
    networks: [station-bus]
    ports: ["127.0.0.1:${TWINLINE_MQTT_PORT:-1883}:1883"]
    volumes:
      - ./docker/mosquitto.conf:/mosquitto/config/mosquitto.conf:ro,z
      - broker:/mosquitto/data

networks:
  process-bus:
    driver: bridge
    internal: true
    driver_opts:
      com.docker.network.bridge.name: twinline-bus
    ipam:
      config: [{subnet: 172.30.61.0/24}]
  station-bus:

volumes:
  records:
  broker:
