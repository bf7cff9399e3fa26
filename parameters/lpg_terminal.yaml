# An imagined LPG terminal, on the Purple Book's frequencies. Every other input is made up.
format: 1
title: An illustrative LPG terminal
assumed: illustrative

document:
  annex: Annex 1
  number: EXAMPLE-QRA-008
  revision: A
  date: 2026-12-24

site:
  name: Harbour Road terminal
  proposal: >-
    It is proposed to build a terminal that stores LPG and loads it into road tankers.
  description:
    - >-
      LPG arrives by a receipt line and is held under pressure in a sphere and a bullet. Transfer
      pumps send it to a gantry, where one road tanker at a time is filled through a loading arm.
  surroundings:
    - >-
      The terminal stands on flat ground, inside a fence. A warehouse lies to the east, and homes
      to the south-west.
  scope: >-
    It covers a year in which LPG arrives by pipeline, is stored in a sphere and a bullet, and is
    loaded into road tankers. The terminal, its neighbours and its weather are imagined.
  air_temperature_c: 28

hazards:
  identified:
    - name: LPG release
      category: Process leak
      screened_in: yes
      major: yes
      reason: LPG is stored under pressure, and people live within 500 m.
      top_event: Loss of containment
      causes: [Corrosion, Overfilling, A tanker that drives off]
      preventive_barriers: [Inspection, High-level trip, Brake interlock]
      mitigating_barriers: [Gas detection, Isolation, Water spray]
      consequences: [Jet fire, Flash fire, Explosion, BLEVE]
    - {name: Escalation, category: Domino effect, screened_in: yes, assessed_under: LPG release, reason: A fire can make a vessel burst.}
    - {name: Spill, category: Spill, screened_in: yes, assessed_under: LPG release, reason: Spilt LPG boils off or burns.}
    - {name: Toxic gas, category: Toxic release, screened_in: no, reason: LPG is not toxic.}
    - {name: Building fire, category: Non-process fire, screened_in: no, reason: The office stands far from the storage.}
    - {name: Flood, category: Flood, screened_in: no, reason: The terminal stands above the highest recorded flood.}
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
  hazard: LPG release
  frequencies: purple book
  vessels:
    - {name: Sphere, easting: 0, northing: 0, height_m: 2, substance: lpg, temperature_c: 28, diameter_m: 12,
       volume_m3: 700, bleve_per_year: 0, burst_pressure_barg: 19, ignition: purple book, delayed_ignition: 0.1}
    - {name: Bullet, easting: 10, northing: 40, height_m: 1, substance: lpg, temperature_c: 28, diameter_m: 3.5,
       length_m: 18, volume_m3: 140, bleve_per_year: 0, burst_pressure_barg: 19, ignition: purple book, delayed_ignition: 0.1}
    - {name: Road tanker, easting: 100, northing: -70, height_m: 1, substance: lpg, temperature_c: 28, diameter_m: 2.3,
       length_m: 10, volume_m3: 34, share_of_year: 35%, bleve_per_year: 0, burst_pressure_barg: 23,
       ignition: purple book, delayed_ignition: 0.1}
  sections:
    - {name: Receipt line, easting: -45, northing: 10, height_m: 0.6, substance: lpg, phase: liquefied_gas,
       pressure_barg: 14, temperature_c: 28, volume_m3: 1.1, feed_kg_s: 20, share_of_year: 30%,
       isolation: remote, ignition: purple book, delayed_ignition: 0.1}
    - {name: Transfer pumps, easting: 50, northing: -5, height_m: 0.6, substance: lpg, phase: liquefied_gas,
       pressure_barg: 12, temperature_c: 28, volume_m3: 0.5, feed_kg_s: 15, share_of_year: 35%,
       isolation: remote, ignition: purple book, delayed_ignition: 0.1}
  parts: lpg_terminal/parts.csv
  loading:
    - {name: Loading arm, by: arm, easting: 88, northing: -66, height_m: 1, substance: lpg, phase: liquefied_gas,
       pressure_barg: 12, temperature_c: 28, diameter_mm: 50, volume_m3: 0.05, feed_kg_s: 15,
       hours_per_year: 3000, rupture_per_hour: 3e-8, leak_per_hour: 3e-7,
       isolation: automatic, ignition: purple book, delayed_ignition: 0.1}
  ignition_sources:
    - {name: Tankers waiting, kind: motor vehicle, count: 2, easting: 140, northing: -100, share_of_time: 50%}
    - {name: Highway traffic, kind: motor vehicle, count: 4, easting: 252, northing: 0, radius_m: 60}
    - {name: Homes, kind: resident, count: 300, easting: -420, northing: -260, radius_m: 140}
  congested_areas:
    - name: Pump house
      outline: {file: lpg_terminal/plot_plan.geojson, features: [Pump house]}
      height_m: 4
      flame_mach: 0.7
  escalation: {add_frequency: yes, withstands_min: 10, failure_probability: 0.1}

site_risk:
  coordinates: local
  criteria: uk
  boundary: {file: lpg_terminal/plot_plan.geojson, features: [Fence]}
  map_lines: lpg_terminal/plot_plan.geojson
  receptors:
    - {name: Office, kind: worker, easting: -110, northing: 96, people_by_day: 14, people_by_night: 3,
       day_share_indoors: 0.9, night_share_indoors: 0.9}
    - {name: Drivers and loaders, kind: worker, easting: 95, northing: -80, radius_m: 20, people_by_day: 4,
       people_by_night: 1, day_share_indoors: 0, night_share_indoors: 0}
    - {name: Warehouse, kind: industrial, easting: 330, northing: 140, radius_m: 40, people_by_day: 40,
       people_by_night: 4, day_share_indoors: 0.8, night_share_indoors: 0.9}
    - {name: Homes, kind: residential, easting: -420, northing: -260, radius_m: 140, people_by_day: 180,
       people_by_night: 420, day_share_indoors: 0.5, night_share_indoors: 0.95}

risk_matrix: {}

cost_benefit:
  currency: ₹
  value_of_preventing_a_fatality: 10 crore
  disproportion_factor: 10
  remaining_life_years: 25
  discount_rate: 8%
  safety_discount_rate: 1.5%
  decisions:
    - name: Protection of the storage
      risk_from: site_risk
      options:
        - {name: As designed, capital_cost: 0}
        - {name: Automatic isolation, capital_cost: 30 lakh}
        - {name: Less in the sphere, capital_cost: 0, running_cost_per_year: 40 lakh}
      changes:
        - {option: Automatic isolation, item: Receipt line, isolation: automatic}
        - {option: Automatic isolation, item: Transfer pumps, isolation: automatic}
        - {option: Less in the sphere, item: Sphere, volume_m3: 350}

emergency:
  assumed: illustrative arrangements; a real plan adds its own names and telephone numbers
  liaison: The site controller keeps a radio link with the district's control room until the all-clear.
  chemicals: ["LPG is not toxic, but it displaces air and its liquid burns the skin with cold."]
  outside_dangers: [A fire at the warehouse.]
  safety_systems:
    - Gas and flame detectors sound the alarm and can shut the plant down. They are tested every quarter.
  alarms:
    - {alarm: Fire or gas, signal: A rising and falling siren, action: "Stop work, and go across the wind to an assembly point"}
    - {alarm: All clear, signal: A steady siren for one minute, action: Return when the site controller says so}
  control_centre: {name: Office, easting: -110, northing: 96}
  assembly_points:
    - {name: West gate, easting: -135, northing: 20}
    - {name: East gate, easting: 155, northing: 90}
  resources:
    - {kind: fire fighting, item: Water sprays on the vessels and the gantry, on_site: yes}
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
