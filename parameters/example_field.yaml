# An imagined onshore sour field that uses every chapter. Every input is made up.
#
# The parts are joined: the fault tree, the LOPA and the pipeline give the frequencies of the
# sources in `site_risk`, and its results feed the matrix, the cost-benefit analysis, the emergency
# plan and the summary.
format: 1
title: Development of an illustrative sour gas field
assumed: illustrative

document:
  annex: Annex 1
  number: EXAMPLE-QRA-006
  revision: A
  date: 2026-12-21
  revisions:
    - {revision: A, date: 2026-12-21, description: Illustrative example}

site:
  name: Example field
  proposal: >-
    It is proposed to develop a sour gas field, with a gas plant and an LPG pipeline.
  description:
    - >-
      Two land rigs and a barge drill the wells. Two trunklines take the gas to the plant, whose
      inlet and condensate pumps are assessed. LPG leaves by a buried line.
    - >-
      The crew of the barge is assessed in the chapter on loss of life. Its jet
      fire is that of the blowout on the risk map.
  surroundings:
    - >-
      The field lies on a flat plain with a lake. Villages and a roadside market lie among the
      pads and along the lines.
  scope: >-
    It covers a year in which two pads and a barge on a lake are drilling, twelve wells feed a gas
    plant, and LPG leaves by pipeline. The field, its position, its people and its weather are
    imagined.
  air_temperature_c: 25
  boundary_m: 100

caveats:
  - >-
    The results hold only if the relief valves are fitted, without which the LOPA is not tolerable,
    and if nine in ten unlit blowouts are ignited after 15 minutes.
  - >-
    These omissions understate the risk. No receptor stands for Pad B's crew or Pad A's drill floor, and the barge's crew is
    counted only in the chapter on loss of life. Not assessed: blowouts of producing wells,
    corrosion of any line, digging into a trunkline, and pollution of the lake.
  - The lines have no fence, so the public can be nearer to them than the site boundary.

hazards:
  identified: example_field/hazards.csv

facility:
  hazard: Plant leak
  hole_classes:
    - {name: Small, from_mm: 1, hole_mm: 5}
    - {name: Medium, from_mm: 10, hole_mm: 25}
    - {name: Large, from_mm: 50}
  sections:
    - {name: Plant inlet, latitude: 27.0, longitude: 94.02218, height_m: 1.5, substance: Well gas, phase: gas,
       pressure_barg: 60, temperature_c: 30, volume_m3: 15, feed_kg_s: 20, isolation: automatic, ignition: small gas plant}
    - {name: Condensate pumps, latitude: 26.9996, longitude: 94.0229, height_m: 0.5, substance: condensate, phase: liquid,
       pressure_barg: 8, temperature_c: 30, volume_m3: 8, feed_kg_s: 3, bund_area_m2: 200,
       isolation: remote, ignition: small liquid plant with bund}
  parts:
    - {section: Plant inlet, part: process vessel, diameter_mm: 100, count: 4}
    - {section: Plant inlet, part: steel pipe, diameter_mm: 100, length_m: 150}
    - {section: Plant inlet, part: flanged joint, diameter_mm: 100, count: 150}
    - {section: Plant inlet, part: manual valve, diameter_mm: 100, count: 60}
    - {section: Condensate pumps, part: centrifugal pump, diameter_mm: 80, count: 2}
    - {section: Condensate pumps, part: flanged joint, diameter_mm: 80, count: 70}
    - {section: Condensate pumps, part: manual valve, diameter_mm: 80, count: 30}
  explosion_share: 0.4
  flame_mach: 0.35

frequency:
  non_process_fires: {hazard: Non-process fire, installations: 4}

fault_trees:
  trees:
    - name: Blowout
      per: well drilled
      illustrative: yes
      gates:
        - {name: blowout, description: Blowout, kind: and, inputs: [kick, not contained]}
        - {name: not contained, description: Kick not contained, kind: or, inputs: [missed, BOP, casing]}
        - {name: BOP, description: No ram seals, kind: and, inputs: [upper ram, lower ram]}
      events:
        - {name: kick, description: Kick, parameter: kick}
        - {name: missed, description: Kick not detected in time, parameter: missed}
        - {name: upper ram, description: Upper ram fails, parameter: ram}
        - {name: lower ram, description: Lower ram fails, parameter: ram}
        - {name: casing, description: Casing fails on shut-in, probability: 5e-4}
      parameters:
        - {name: kick, kind: probability, prior: beta, alpha: 2, beta: 8, failures: 6, demands: 40}
        - {name: missed, kind: probability, prior: lognormal, median: 1e-3, error_factor: 5}
        - {name: ram, kind: probability, prior: beta, alpha: 1, beta: 49, failures: 5, demands: 400}
      common_causes:
        - {name: both rams, description: Both rams fail together, members: [upper ram, lower ram], beta_factor: 0.1}

wind:
  day_share: 0.5
  calms: evenly
  directions: example_field/wind.csv
  weather:
    - {stability: B, wind_m_s: 2.5, day: 45%, night: 0%}
    - {stability: D, wind_m_s: 4, day: 55%, night: 35%}
    - {stability: E, wind_m_s: 3, day: 0%, night: 25%}
    - {stability: F, wind_m_s: 2, day: 0%, night: 40%}

consequences:
  terrain: rural
  relative_humidity_percent: 75
  substances:
    - name: Well gas
      composition: {methane: 89%, ethane: 4%, h2s: 3%, co2: 4%}

lopa:
  description: >-
    Twelve wells on two pads feed the plant through two trunklines, which are not rated for the
    wells' shut-in pressure. After a blockage, one well that fails to close can burst a line. A
    rupture is taken here to kill whoever is present, so these frequencies are far above the
    individual risk that the contours give for the same lines.
  targets:
    - {receptor: Staff, severity: Fatality, tolerable_per_year: 1e-5, alarp_up_to_per_year: 1e-4}
    - {receptor: Public, severity: Fatality, tolerable_per_year: 1e-6, alarp_up_to_per_year: 1e-4}
  consequences:
    - {consequence: Trunkline rupture, receptor: Staff, severity: Fatality}
    - {consequence: Trunkline rupture, receptor: Public, severity: Fatality}
  scenarios:
    - name: Plant trip
      initiating_event: The plant's inlet valves close
      frequency_per_year: 1
      shuts_in: all wells
      consequence: Trunkline rupture
      layers: [Choke control, Wellhead shutdown, ESD trip]
      modifiers: [Staff present, Public present]
      process_safety_time_min: 8
    - name: Manifold blockage
      initiating_event: A manifold valve is closed in error
      frequency_per_year: 0.05
      shuts_in: one trunkline
      consequence: Trunkline rupture
      layers: [Choke control, Wellhead shutdown, ESD trip]
      modifiers: [Staff present, Public present]
      process_safety_time_min: 3
      cuts_off: [Relief valve]
  modifiers:
    - {name: Staff present, kind: occupancy, probability: 0.1, receptor: Staff}
    - {name: Public present, kind: occupancy, probability: 0.3, receptor: Public}
  layers:
    - {name: Choke control, kind: control, pfd: 0.1, on_each_well: no}
    - {name: Wellhead shutdown, kind: trip, sil: 1, on_each_well: yes, response_time_min: 1}
    - {name: ESD trip, kind: trip, sil: 2, on_each_well: yes, response_time_min: 0.5}
    - {name: HIPPS, kind: trip, sil: 3, on_each_well: yes, response_time_min: 0.1}
    - {name: Relief valve, kind: relief, pfd: 0.01, wells_relieved: 1}
  gathering:
    wells_per_trunkline: [6, 6]
  options:
    - {name: Relief valves, description: A valve at the plant end of each trunkline, add: Relief valve}
    - name: Relief and HIPPS
      description: The valves, and a SIL 3 system at each well
      add: Relief valve
      replace: ESD trip
      replace_with: HIPPS
  adopted: Relief valves

pipeline:
  name: LPG line
  start_km: 0
  end_km: 4
  bore_mm: 150
  density_kg_m3: 520
  base_date: 2026-12-01
  population_growth_percent_per_year: 2
  historical_rate: {per_km_year: 1e-4, assumed: illustrative}
  risk_levels: {acceptable: 0.04, repair: 0.08, assumed: illustrative}
  spread_radius_m: 250
  surveys:
    - {name: Cover, file: example_field/cover.csv}
    - {name: Population, file: example_field/population.csv}
  features:
    rows:
      - {name: Main road, kind: crossing, chainage_km: 1+450, length_m: 20, hard_pavement: yes, traffic: low}
      - {name: SV-1, kind: valve, chainage_km: 2+400}
  whole_line:
    - answers:
        # Cover
        soil: Type B
        concrete_coating: no
        hard_pavement: no
        warning_tape: yes
        extra_wall_schedules: 0
        water_crossing: no
        construction_records: yes
        construction_date: 2009-01-01
        cover_survey_spacing_m: 10
        ground_disturbance: beyond 50 m
        measured_after_disturbance: yes
        # Activity
        construction_activity: rare
        construction_distance: beyond 20 m
        traffic: rare
        nearby_utilities: rare
        wildlife_damage: rare
        dredging: rare
        anchoring: rare
        farming: yes
        # Above-ground facilities
        facility: no
        # Line locating
        locating_effective: yes
        locating_proven: no
        advertising_reach_fraction: 50%
        call_response_h: 3
        maps_and_records: yes
        gps_coordinates: no
        excavation_supervised: yes
        crossing_permits: yes
        # Public awareness
        official_meetings_per_year: 2
        contractor_meetings_per_year: 1
        education_programme: every 2 years
        education_reach_fraction: 0.5
        door_to_door_fraction: 0.25
        yearly_advertisement: yes
        community_programme: no
        # Right of way
        markers_in_place_fraction: 0.98
        markers_visible_fraction: 0.85
        passable: yes
        overgrown: no
        encroached: no
        # Patrolling and incident history
        patrol_coverage_fraction: 1
        patrol_interval_days: 2
        surprise_visits: yes
        shared_right_of_way: no
        intrusion_detection: no
        incidents_in_right_of_way: 0
        incidents_between_stations: 0
        incidents_in_district: 0
        incidents_in_state: 2
        vandalism_within_50_km: 0
        vandalism_within_100_km: 1
        # Inspection
        gauge_pig_date: 2020-02-01
        cover_survey_date: 2025-02-01
        cips_date: 2024-02-01
        dcvg_date: never
        inline_inspection_date: 2023-02-01
        major_construction_date: never
        # Leak impact
        product: LPG
        detection: flow
        isolation: remote
        special_population: none
        high_value_area: none
        forest: no
        wetland: no
        navigable_waterway: no
  actions:
    - {name: Pig run, renews: [gauge_pig_date, inline_inspection_date], repeat_years: 5, cost_per_job: 20, whole_line: yes}
    - {name: Cover survey, renews: [cover_survey_date], repeat_years: 5, cost_per_km: 0.2}
    - {name: Daily patrol, sets: {patrol_interval_days: 1}, repeat_years: 1, cost_per_km: 0.4}
    - {name: Lower the pipe, sets: {cover_m: 1.5}, cost_per_km: 25}
  plan:
    - {action: Pig run, date: 2027-03-31, from_km: 0, to_km: 4}
    - {action: Lower the pipe, date: 2028-03-31, from_km: 1.2, to_km: 2.4}
  budget: {amount: 80, currency: ₹ lakh, start_date: 2027-03-31}

# The crew of the drilling barge.
loss_of_life:
  hazard: Blowout
  wells_per_year: 1
  people_on_board: 30
  on_board_share: 0.5
  fatal_flux_kw_m2: 12.5
  escape_flux_kw_m2: 5
  event_tree:
    fault_tree: Blowout
    questions: [Ignites?]
    branches:
      - {label: Yes, probability: 0.2, outcome: Barge blowout with fire}
      - {label: No, probability: 0.8, outcome: Barge blowout without fire}
  outcomes:
    - {name: Barge blowout with fire, fires: [Jet fire], evacuated: yes}
    - {name: Barge blowout without fire, evacuated: yes}
  fires:
    - name: Jet fire
      distances_m: [3, 46.7, 50.0, 58.8]
      fluxes_kw_m2: [200, 37.5, 12.5, 5]
      station_loss_probability: 0
      assumed: the reach of each level is that of the ignited blowout on the risk map; 200 kW/m² in the flame
  refuge:
    name: Quarters
    people: 18
    distance_m: 48.5
    strength_bar: 0.1
    needed_min: 15
    surfaces: [{name: Front wall, flux_share: 1}]
  places:
    - {name: Drill floor, people: 5, distance_m: 3, open_share: 1, refuge_route_m: 3}
    - {name: Stern deck, people: 7, distance_m: 65, open_share: 0.5, refuge_route_m: 60}
  stations:
    - {name: Stern boat, seats: 30, at_refuge: yes}
  evacuation:
    boarding_starts_min: 10
    boarding_ends_min: 15
    lifeboat_fatality: 0.01
    sea_fatality: 0.1
    trapped_fatality: 0.5
  cases:
    - {name: As built}
    - {name: A60 wall, fire_ratings: {Front wall: A60}}
  criteria: {intolerable_per_year: 1e-3, acceptable_per_year: 1e-6}

site_risk:
  coordinates: wgs84
  criteria: uk
  exclusion_per_year: 1e-5
  releases:
    - name: Blowout
      hazard: Blowout
      substance: Well gas
      phase: gas
      rate_kg_s: 10
      duration_min: 180
      height_m: 2
      vertical_share: 0.8
      immediate_ignition: 0.1
      delayed_ignition: 0.1
      explosion_share: 0
      deliberate_ignition: 0.9
      ignited_after_min: 15
    - name: Trunkline rupture
      hazard: Trunkline rupture
      substance: Well gas
      phase: gas
      rate_kg_s: 25
      duration_min: 10
      height_m: 1
      vertical_share: 0.5
      immediate_ignition: 0.1
      delayed_ignition: 0.1
      explosion_share: 0
    - name: LPG line rupture
      hazard: LPG line rupture
      substance: lpg
      phase: liquefied_gas
      rate_kg_s: 30
      duration_min: 10
      height_m: 0
      vertical_share: 0
      immediate_ignition: 0.2
      fireball_mass_kg: 3000
      delayed_ignition: 0.3
      explosion_share: 0.4
      flame_mach: 0.35
      congested_mass_kg: 500
  sources:
    - {name: Pad A, release: Blowout, latitude: 27.0, longitude: 94.0, frequency_from: fault_tree, case: Blowout, wells_per_year: 2}
    - {name: Pad B, release: Blowout, latitude: 27.00812, longitude: 94.0121, frequency_from: fault_tree, case: Blowout, wells_per_year: 1}
    - {name: Barge, release: Blowout, latitude: 27.00812, longitude: 93.99093, frequency_from: fault_tree, case: Blowout, wells_per_year: 1}
    - {name: Trunkline A, release: Trunkline rupture, frequency_from: lopa, case: Trunkline rupture, share: 0.5}
    - {name: Trunkline B, release: Trunkline rupture, frequency_from: lopa, case: Trunkline rupture, share: 0.5}
    # Every failure is taken to be a rupture, which errs on the safe side.
    - {name: LPG line, release: LPG line rupture, frequency_from: pipeline}
  routes: example_field/routes.csv
  receptors: example_field/receptors.csv
  map_lines: example_field/map.geojson

# The releases of `facility` and `site_risk` come onto the matrix with a severity from their deaths.
risk_matrix:
  scenarios:
    - {scenario: Non-process fire, severity: 1}

cost_benefit:
  currency: ₹
  value_of_preventing_a_fatality: 10 crore
  disproportion_factor: 10
  remaining_life_years: 20
  discount_rate: 8%
  safety_discount_rate: 1.5%
  decisions:
    - name: Protection of the LPG line
      risk_from: site_risk
      options:
        - {name: As laid, capital_cost: 0}
        - {name: Marker slabs, capital_cost: 60 lakh, sources: [LPG line], frequency_reduction: 60%}
        - {name: Slabs and thicker pipe, capital_cost: 9 crore, sources: [LPG line], frequency_reduction: 90%}
    - name: Quarters of the barge
      risk_from: loss_of_life
      remaining_life_years: 5
      options:
        - {name: As built, capital_cost: 0}
        - {name: A60 wall, capital_cost: 8 lakh}

emergency:
  assumed: illustrative arrangements; a real plan adds its own names and telephone numbers
  liaison: The site controller keeps a radio link with the district's control room until the all-clear.
  chemicals: ["The gas holds H₂S, which is very toxic and burns to SO₂."]
  outside_dangers: [Floods from the lake.]
  safety_systems:
    - Gas and flame detectors sound the alarm and can shut the plant down. They are tested every quarter.
  alarms:
    - {alarm: Fire or toxic gas, signal: A rising and falling siren, action: "Stop work, and go across the wind to an assembly point"}
    - {alarm: All clear, signal: A steady siren for one minute, action: Return when the site controller says so}
  control_centre: {name: Field office, latitude: 26.995, longitude: 94.012}
  assembly_points:
    - {name: Pad A gate, latitude: 26.998, longitude: 93.999}
    - {name: Plant gate, latitude: 27.002, longitude: 94.021}
  resources:
    - {kind: fire fighting, item: Fire water and breathing sets at each pad and at the plant, on_site: yes}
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
      link: At level 3 the district directs warning, evacuation and traffic outside the fences.
