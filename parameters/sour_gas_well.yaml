# Individual and societal risk while a sour gas well is drilled, by the framework of Xu and Fan
# (2014). The text seen gives no inputs, so every one here is made up, and none was chosen to match
# the paper's distances.
format: 1
title: Individual and societal risk round a sour gas well

document:
  verification: inside
  annex: Annex 1
  number: EXAMPLE-QRA-003
  revision: A
  date: 2026-12-21
  revisions:
    - {revision: A, date: 2026-12-21, description: Illustrative example}

site:
  name: an illustrative sour gas well
  proposal: >-
    It is proposed to drill one well into a reservoir of sour gas.
  description:
    - >-
      A land rig drills and completes the well from one pad. If it blows out, the crew ignites the
      gas deliberately, which turns its H₂S into SO₂ and lifts it. Two other pads are considered in
      place of this one.
  surroundings:
    - >-
      The pad lies on the side of a valley, with villages above and below it.
  scope: >-
    It covers a blowout in the year in which the well is drilled and completed. The well, its
    position, the valley, the villages and the weather are imagined, to show the method of Xu and Fan (2014).
  air_temperature_c: 18
  boundary_m: 70
  assumed: illustrative

caveats:
  - >-
    Xu and Fan (2014) report separation distances of 600 to 1,200 m for their own well. Its inputs are not
    in the text that was seen, so this study neither reproduces nor checks that result.

fault_trees:
  trees:
    - name: Blowout
      per: well drilled
      illustrative: yes
      assumed: Made up; no real rig or record
      gates:
        - {name: blowout, description: Blowout, kind: and, inputs: [kick, not contained]}
        - {name: kick, description: Kick, kind: or, inputs: [overpressure, swabbing, losses]}
        - name: not contained
          description: Kick not contained
          kind: or
          inputs: [not detected, BOP, casing]
        - {name: not detected, description: Kick not detected in time, kind: or, inputs: [crew, alarms]}
        - name: alarms
          description: Two of three kick alarms fail
          kind: at least
          minimum: 2
          inputs: [pit alarm, flow alarm, gas alarm]
        - {name: BOP, description: BOP fails to shut in the well, kind: or, inputs: [control, preventers]}
        - name: preventers
          description: No preventer seals
          kind: and
          inputs: [annular, upper ram, lower ram]
        - {name: casing, description: Flow escapes outside the casing, kind: and, inputs: [burst, cement]}
      events:
        - {name: overpressure, description: Pore pressure above the mud's, parameter: overpressure}
        - {name: swabbing, description: Swabbing while tripping, parameter: swabbing}
        - {name: losses, description: Lost circulation, parameter: losses, duration_h: 1440}
        - {name: crew, description: Crew does not act on the signs, parameter: crew}
        - {name: pit alarm, description: Pit level alarm fails, parameter: alarm}
        - {name: flow alarm, description: Return flow alarm fails, parameter: alarm}
        - {name: gas alarm, description: Mud gas alarm fails, parameter: alarm}
        - {name: control, description: BOP control system fails, parameter: control}
        - {name: annular, description: Annular preventer fails, parameter: annular}
        - {name: upper ram, description: Upper ram fails, parameter: ram}
        - {name: lower ram, description: Lower ram fails, parameter: ram}
        - {name: burst, description: Casing bursts on shut-in, parameter: burst}
        - {name: cement, description: Cement does not seal, probability: 0.1}
      parameters:
        - {name: overpressure, kind: probability, prior: beta, alpha: 2, beta: 18, failures: 9, demands: 60}
        - {name: swabbing, kind: probability, prior: beta, alpha: 1, beta: 19, failures: 3, demands: 60}
        - {name: losses, kind: rate, prior: gamma, shape: 2, prior_years: 5, failures: 4, observed_years: 10}
        - {name: crew, kind: probability, prior: lognormal, median: 1e-3, error_factor: 5}
        - {name: alarm, kind: probability, prior: lognormal, median: 0.01, error_factor: 3, failures: 4, demands: 540}
        - {name: control, kind: probability, prior: lognormal, median: 1e-3, error_factor: 5, failures: 0, demands: 400}
        - {name: annular, kind: probability, prior: beta, alpha: 1, beta: 19, failures: 11, demands: 240}
        - {name: ram, kind: probability, prior: beta, alpha: 1, beta: 49, failures: 7, demands: 480}
        - {name: burst, kind: probability, prior: lognormal, median: 3e-3, error_factor: 5}
      common_causes:
        - {name: all alarms, description: Kick alarms fail together, members: [pit alarm, flow alarm, gas alarm], beta_factor: 0.05}
        - {name: both rams, description: Both rams fail together, members: [upper ram, lower ram], beta_factor: 0.1}

wind:
  assumed: Made up to show the method
  day_share: 0.5
  calms: evenly
  directions:
    - {wind_from: N, day: 5%, night: 4%}
    - {wind_from: NNE, day: 4%, night: 3%}
    - {wind_from: NE, day: 4%, night: 4%}
    - {wind_from: ENE, day: 5%, night: 4%}
    - {wind_from: E, day: 7%, night: 6%}
    - {wind_from: ESE, day: 11%, night: 10%}
    - {wind_from: SE, day: 16%, night: 15%}
    - {wind_from: SSE, day: 11%, night: 10%}
    - {wind_from: S, day: 6%, night: 5%}
    - {wind_from: SSW, day: 3%, night: 3%}
    - {wind_from: SW, day: 3%, night: 2%}
    - {wind_from: WSW, day: 2%, night: 2%}
    - {wind_from: W, day: 3%, night: 3%}
    - {wind_from: WNW, day: 4%, night: 5%}
    - {wind_from: NW, day: 6%, night: 7%}
    - {wind_from: NNW, day: 5%, night: 5%}
    - {wind_from: calm, day: 5%, night: 12%}
  weather:
    - {stability: B, wind_m_s: 2, day: 35%, night: 0%}
    - {stability: D, wind_m_s: 1.5, day: 30%, night: 10%}
    - {stability: D, wind_m_s: 4, day: 30%, night: 17%}
    - {stability: D, wind_m_s: 7, day: 5%, night: 3%}
    - {stability: E, wind_m_s: 2.5, day: 0%, night: 20%}
    - {stability: F, wind_m_s: 1.5, day: 0%, night: 50%}

consequences:
  assumed: illustrative
  terrain: rural
  relative_humidity_percent: 75
  substances:
    - name: Well gas
      composition: {methane: 80%, h2s: 14%, co2: 6%}

site_risk:
  coordinates: wgs84
  criteria: uk
  exclusion_per_year: 1e-5
  source:
    exclusion_per_year: Shahidi, Little and Amott
  assumed:
    elevation: illustrative
    ignition_times_min: illustrative
  releases:
    - name: Blowout
      substance: Well gas
      phase: gas
      rate_kg_s: 25
      duration_min: 180
      height_m: 2
      vertical_share: 0.97
      immediate_ignition: 0.1
      delayed_ignition: 0.1
      explosion_share: 0
      deliberate_ignition: 0.9
      ignited_after_min: 15
      assumed: illustrative; an open site, so a late ignition gives no blast
  sources:
    - name: Well 1
      release: Blowout
      latitude: 31.0
      longitude: 107.5
      frequency_from: fault_tree
      case: Blowout
      wells_per_year: 1
      assumed: illustrative
  receptors:
    file: sour_gas_well/receptors.csv
    assumed: illustrative
  map_lines: sour_gas_well/roads.geojson
  elevation: sour_gas_well/valley.tif  # Made up, by make_valley.py beside it.
  ignition_times_min: [5, 30]
  candidate_pads:
    assumed: illustrative
    rows:
      - {name: Ridge pad, in_place_of: Well 1, latitude: 30.9995, longitude: 107.5175}
      - {name: Valley pad, in_place_of: Well 1, latitude: 30.9915, longitude: 107.504}

risk_matrix: {}

emergency:
  assumed: illustrative arrangements; a real plan adds its own names and telephone numbers
  liaison: The site controller keeps a radio link with the district's control room until the all-clear.
  chemicals: ["H₂S is very toxic and deadens the sense of smell. It burns to SO₂, which is toxic too."]
  outside_dangers: [Landslides on the access road.]
  safety_systems:
    - Gas and flame detectors sound the alarm and can shut the plant down. They are tested every quarter.
  alarms:
    - {alarm: Toxic gas, signal: A rising and falling siren, action: "Stop work, and go across the wind to an assembly point"}
    - {alarm: All clear, signal: A steady siren for one minute, action: Return when the site controller says so}
  control_centre: {name: Camp office, latitude: 31.004, longitude: 107.503}
  assembly_points:
    - {name: Upper muster point, latitude: 31.003, longitude: 107.502}
    - {name: Road muster point, latitude: 30.998, longitude: 107.497}
  resources:
    - {kind: fire fighting, item: Water monitors and breathing sets for the whole crew, on_site: yes}
    - {kind: fire fighting, item: Fire tenders of the district brigade, on_site: no}
    - {kind: medical, item: First-aid room with oxygen and burn dressings, on_site: yes}
    - {kind: medical, item: Ambulances and beds of the district hospital, on_site: no}
    - {kind: communications, item: Hand radios and a public address system, on_site: yes}
  drills:
    - {drill: Muster and head count, every_months: 1, who: Everyone on site}
    - {drill: Full exercise, every_months: 12, who: The site and the district's services}
