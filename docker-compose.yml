# The shipped lab: a plant, four relays, a broker and the console. See docs/how-to/run-a-lab.md.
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
  networks: [process-bus, station-bus]
  environment:
    TWINLINE_MQTT: mqtt://broker
    # Whichever container starts first makes it. The console logs it, in a link to its page.
    TWINLINE_TOKEN_FILE: /secrets/token

# For a station of your own, set these two in a file named .env beside this one.
x-scd: &scd
  type: bind
  source: ${TWINLINE_SCD:-./scl/stations/calero.scd}
  target: /opt/twinline/lab/calero.scd
  read_only: true
  bind: {selinux: z, create_host_path: false}
x-scenario: &scenario
  <<: *scd
  source: ${TWINLINE_SCENARIO:-./twinline/files/scenarios/calero.toml}
  target: /opt/twinline/lab/calero.toml

x-ied: &ied
  <<: *device
  volumes: [*scd, "records:/records", "secrets:/secrets"]

# Docker gives a container's interfaces no fixed order, so devices find the bus by its subnet.
services:
  plant:
    <<: *device
    build: .
    volumes: [*scd, *scenario, "secrets:/secrets"]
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

  station:
    <<: *device
    cap_add: [NET_RAW]
    ports: ["127.0.0.1:8061:8061"]
    volumes: [*scd, *scenario, "history:/history", "secrets:/secrets"]
    # The page is served on the station bus alone, since the process bus may be a real LAN.
    networks: {process-bus: {}, station-bus: {aliases: [console]}}
    command: >-
      console --scd calero.scd --scenario calero.toml --interface 172.30.61.0/24
      --listen ${TWINLINE_CONSOLE_HOST:-console}:8061 --one-interface
      --url http://127.0.0.1:8061/ --out /history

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
  history:
  secrets:
  broker:
