# An imagined oil and gas gathering station, described once in `facility`. Every input is made up.
format: 1
title: An illustrative oil and gas gathering station
assumed: illustrative

document:
  annex: Annex 1
  number: EXAMPLE-QRA-007
  revision: A
  date: 2026-12-24

site:
  name: Teak gathering station
  proposal: >-
    It is proposed to build a gathering station for three producing wells.
  description:
    - >-
      The wells flow to a manifold and a separator. The gas is compressed in a compressor house
      and leaves by a buried export line. The crude oil goes to two bunded tanks, from which road
      tankers are loaded by hose. A flare takes the gas that is blown down.
  surroundings:
    - >-
      The station stands in flat farmland, inside a fence. A village lies to the west, beyond a
      public road, and a farmhouse to the east, near the export line.
  scope: >-
    It covers a year in which three wells feed a separator, the gas is compressed for export, and
    the crude oil is stored in two tanks and leaves by road. The station, its people and its weather
    are imagined.
  air_temperature_c: 28

hazards:
  identified:
    - name: Process leak
      category: Process leak
      screened_in: yes
      major: yes
      reason: The separator and the compressor hold gas at high pressure.
      top_event: Loss of containment
      causes: [Corrosion, Vibration, Error in maintenance]
      preventive_barriers: [Inspection, Permit to work]
      mitigating_barriers: [Gas detection, Isolation, Blowdown]
      consequences: [Jet fire, Flash fire, Explosion]
    - {name: Blowout, category: Blowout, screened_in: yes, reason: The wells flow by themselves.}
    - {name: Tank fire, category: Spill, screened_in: yes, reason: The tanks hold crude oil.}
    - {name: Escalation, category: Domino effect, screened_in: yes, assessed_under: Tank fire, reason: The tanks stand side by side.}
    - {name: Toxic gas, category: Toxic release, screened_in: no, reason: The gas is sweet.}
    - {name: Building fire, category: Non-process fire, screened_in: no, reason: The buildings stand far from the process.}
    - {name: Flood, category: Flood, screened_in: no, reason: The station stands above the highest recorded flood.}
    - {name: Earthquake, category: Other natural hazard, screened_in: no, reason: It is dealt with in the structural design.}
    - {name: Personal accidents, category: Occupational, screened_in: no, reason: They are not major accidents.}

wind:
  day_share: 0.5
  directions:
    - {wind_from: N, day: 10%, night: 8%}
    - {wind_from: NE, day: 24%, night: 30%}
    - {wind_from: E, day: 18%, night: 20%}
    - {wind_from: SE, day: 8%, night: 8%}
    - {wind_from: S, day: 8%, night: 6%}
    - {wind_from: SW, day: 16%, night: 14%}
    - {wind_from: W, day: 10%, night: 8%}
    - {wind_from: NW, day: 6%, night: 6%}
  weather:
    - {stability: D, wind_m_s: 4, day: 100%, night: 40%}
    - {stability: F, wind_m_s: 2, day: 0%, night: 60%}

consequences:
  terrain: rural
  relative_humidity_percent: 70

facility:
  hazard: Process leak
  sections:
    - {name: Wellheads and manifold, easting: 0, northing: 0, height_m: 1, substance: natural_gas, phase: gas,
       pressure_barg: 60, temperature_c: 40, volume_m3: 2, feed_kg_s: 9, isolation: automatic, ignition: small gas plant}
    - {name: Separator gas, easting: 25, northing: 8, height_m: 3, substance: natural_gas, phase: gas,
       pressure_barg: 25, temperature_c: 35, volume_m3: 14, feed_kg_s: 6, isolation: automatic, ignition: small gas plant}
    - {name: Separator oil, easting: 25, northing: -8, height_m: 1, substance: crude_oil, phase: liquid,
       pressure_barg: 25, temperature_c: 35, volume_m3: 9, feed_kg_s: 4, bund_area_m2: 120,
       isolation: remote, ignition: small liquid plant with bund}
    - {name: Compressor, easting: 47, northing: 30, height_m: 1.5, substance: natural_gas, phase: gas,
       pressure_barg: 70, temperature_c: 50, volume_m3: 3, feed_kg_s: 6, share_of_year: 90%,
       isolation: automatic, blowdown_mm: 25, blowdown_failure: 0.02, ignition: small gas plant}
  parts: gathering_station/parts.csv
  wells:
    - {name: Wells, hazard: Blowout, activity: producing, wells: 3, blowout_per_well_year: 4e-5, easting: -8, northing: 22,
       substance: natural_gas, phase: gas, rate_kg_s: 12, duration_min: 240, height_m: 2, vertical_share: 0.7,
       ignition: small gas plant}
  tanks:
    - {name: Crude tank A, hazard: Tank fire, easting: 55, northing: -65, substance: crude_oil, diameter_m: 12, volume_m3: 800,
       bund_area_m2: 700, bund_height_m: 1.3, overtopping_share: 25%, least_thickness_mm: 100,
       leak_per_year: 1e-4, leak_hole_mm: 50, failure_per_year: 5e-6, fire_per_year: 1e-4, ignition: tank in a 100 m bund}
    - {name: Crude tank B, hazard: Tank fire, easting: 88, northing: -65, substance: crude_oil, diameter_m: 12, volume_m3: 800,
       bund_area_m2: 700, bund_height_m: 1.3, overtopping_share: 25%, least_thickness_mm: 100,
       leak_per_year: 1e-4, leak_hole_mm: 50, failure_per_year: 5e-6, fire_per_year: 1e-4, ignition: tank in a 100 m bund}
  loading:
    - {name: Tanker loading, by: hose, easting: -60, northing: -82, height_m: 1, substance: crude_oil, phase: liquid,
       pressure_barg: 3, temperature_c: 30, diameter_mm: 80, volume_m3: 0.2, feed_kg_s: 15, bund_area_m2: 200,
       hours_per_year: 2000, rupture_per_hour: 4e-6, leak_per_hour: 4e-5,
       isolation: attended, ignition: small liquid plant with bund}
  pipelines:
    - {name: Export line, substance: natural_gas, phase: gas, pressure_barg: 70, temperature_c: 35, bore_mm: 150,
       between_valves_km: 8, feed_kg_s: 6, vertical_share: 0.9, isolation: remote, ignition: "gas pipeline, rural"}
  pipeline_holes:
    - {pipeline: Export line, hole_mm: 20, frequency_per_km_year: 2e-4}
    - {pipeline: Export line, hole_mm: 150, frequency_per_km_year: 4e-5}
  isolation_systems:
    - {name: attended, detection_time_s: 30, closing_time_s: 60, detection_failure: 0.1, closing_failure: 0.01}
  ignition_sources:
    - {name: Flare, kind: flare, easting: 125, northing: 85}
    - {name: Tanker's engine, kind: motor vehicle, easting: -48, northing: -76, share_of_time: 20%}
  congested_areas:
    - name: Compressor house
      outline: {file: gathering_station/plot_plan.geojson, features: [Compressor house]}
      height_m: 6
      flame_mach: 0.7
  escalation: {add_frequency: yes, withstands_min: 10, failure_probability: 0.5}

site_risk:
  coordinates: local
  criteria: uk
  boundary: {file: gathering_station/plot_plan.geojson, features: [Fence]}
  map_lines: gathering_station/plot_plan.geojson
  routes:
    - {route: Export line, easting: 65, northing: 30}
    - {route: Export line, easting: 150, northing: 30}
    - {route: Export line, easting: 550, northing: 150}
  receptors:
    - {name: Control room, kind: worker, easting: -88, northing: 80, people_by_day: 6, people_by_night: 3,
       day_share_indoors: 0.9, night_share_indoors: 0.9}
    - {name: Operators on rounds, kind: worker, easting: 25, northing: 0, radius_m: 45, people_by_day: 1.5,
       people_by_night: 0.5, day_share_indoors: 0, night_share_indoors: 0}
    - {name: Village, kind: residential, easting: -290, northing: -120, radius_m: 110, people_by_day: 90,
       people_by_night: 220, day_share_indoors: 0.4, night_share_indoors: 0.9}
    - {name: Farmhouse, kind: residential, easting: 330, northing: 40, people_by_day: 3, people_by_night: 6,
       day_share_indoors: 0.4, night_share_indoors: 0.9}

risk_matrix: {}

emergency:
  assumed: illustrative arrangements; a real plan adds its own names and telephone numbers
  liaison: The site controller keeps a radio link with the district's control room until the all-clear.
  chemicals: [The gas is sweet and the crude oil is stabilised. Both burn with a choking smoke.]
  outside_dangers: [Grass fires in the dry season.]
  safety_systems:
    - Gas and flame detectors sound the alarm and can shut the plant down. They are tested every quarter.
  alarms:
    - {alarm: Fire or gas, signal: A rising and falling siren, action: "Stop work, and go across the wind to an assembly point"}
    - {alarm: All clear, signal: A steady siren for one minute, action: Return when the site controller says so}
  control_centre: {name: Control room, easting: -88, northing: 80}
  assembly_points:
    - {name: West gate, easting: -115, northing: 20}
    - {name: North gate, easting: 60, northing: 105}
  resources:
    - {kind: fire fighting, item: Foam pourers on both tanks and two portable monitors, on_site: yes}
    - {kind: fire fighting, item: Fire tenders of the district brigade, on_site: no}
    - {kind: medical, item: First-aid room with oxygen and burn dressings, on_site: yes}
    - {kind: medical, item: Ambulances and beds of the district hospital, on_site: no}
    - {kind: communications, item: Hand radios and a public address system, on_site: yes}
  drills:
    - {drill: Muster and head count, every_months: 1, who: Everyone on site}
    - {drill: Full exercise, every_months: 12, who: The site and the district's services}
  other_plans:
    - plan: District disaster management plan
      authority: The district disaster management authority
      link: At level 3 the district directs warning, evacuation and traffic outside the fence.
