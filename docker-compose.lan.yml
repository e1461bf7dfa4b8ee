# Puts the process bus on a port of this host. The lab then SENDS there: samples and trips, marked
# as simulated. Use it only where no relay in service can hear.
#
#   TWINLINE_LAN_PORT=enp3s0 docker compose -f docker-compose.yml -f docker-compose.lan.yml up
networks:
  # Replaced, not merged: an internal macvlan network would never reach the port.
  process-bus: !override
    name: twinline-lan
    driver: macvlan
    driver_opts:
      parent: ${TWINLINE_LAN_PORT:?set it to the name of the LAN port}
    ipam:
      config: [{subnet: 172.30.61.0/24}]
