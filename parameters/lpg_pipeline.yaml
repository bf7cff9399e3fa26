# Third-party damage to a 10-inch LPG line, after Gupta and Agarwal. The facts and figures are
# that paper's unless marked `assumed`; the wording is our own.
format: 1
title: Third-party damage to an LPG pipeline

document:
  verification: inside
  annex: Annex 1
  number: EXAMPLE-QRA-004
  revision: A
  date: 2026-12-21
  revisions:
    - {revision: A, date: 2026-12-21, description: Worked example from published inputs}

site:
  name: Sample LPG pipeline
  location: India
  proposal: >-
    It is proposed to keep an existing LPG pipeline in service, under a plan of maintenance.
  description:
    - >-
      The line is buried, and valves divide it into sections. It is divided into segments wherever
      its cover, its right of way or the population beside it changes.
  surroundings:
    - >-
      The source gives a class of population for each stretch. The harm that a leak would do is
      highest at the two ends of the line.
  scope: >-
    It covers damage by third parties to 48.6 km of buried 10-inch line. It is a worked example
    from the inputs in Gupta and Agarwal, and is not issued by that paper's authors or their company.
  boundary_m: 9
  assumed:
    boundary_m: the edge of a right of way 18 m wide

caveats:
  - >-
    The source gives no survey dates, receptors, failure rate, risk levels or costs. Those used here
    are assumed, so the verdicts and the proposed plan only illustrate the method.
  - The source's factor scores are used as printed, though they do not follow from its own attributes.

departures:
  - >-
    Gupta and Agarwal's line works at 90 kg/cm². Here a severed line flows at the LPG's vapour
    pressure, to which it falls as soon as it opens, so the operating pressure is not an input.
  - >-
    Gupta and Agarwal suggest a thicker wall from 0 to 2 km and from 44 to 48.6 km. That is not
    among the kinds of work here, as the source gives no cost or thickness for it.
  - >-
    Most segments here have a very high likelihood on the matrix, against 1 of 15 in the source.
    The source's placing does not follow from its printed scores, and this study uses the scores.
  - >-
    From 44 to 48.6 km the source gives more than 1.5 m of cover, yet only 13 of the 20 points for
    it. The score is used, so the proposed plan deepens that stretch. Measure the cover there
    before paying for that job.

pipeline:
  name: LPG line
  start_km: 0
  end_km: 48.6
  bore_mm: 254
  density_kg_m3: 507.5
  base_date: 2018-08-31
  population_growth_percent_per_year: 2
  source: Gupta and Agarwal
  assumed:
    bore_mm: the nominal 10 inches
    density_kg_m3: saturated propane at 15 °C, from CoolProp (2026)
    base_date: the source gives only the year

  historical_rate:
    per_km_year: 1.0e-4
    assumed: a round figure; the source knows of no record for India
  risk_levels:
    acceptable: 0.07
    repair: 0.12
    assumed: for illustration; the source gives no values

  other_attributes: [depth_of_cover, right_of_way_condition]
  surveys:
    - {name: Cover, file: lpg_pipeline/cover.csv, source: "Gupta and Agarwal, Table 2"}
    - {name: Population, file: lpg_pipeline/population.csv, source: "Gupta and Agarwal, Table 2"}
    - {name: Right of way, file: lpg_pipeline/right_of_way.csv, source: "Gupta and Agarwal, Table 2"}
    - {name: Scores, file: lpg_pipeline/scores.csv, source: "Gupta and Agarwal, Table 14"}
    - name: Inspections
      file: lpg_pipeline/inspections.csv
      assumed: dates chosen to give the inspection scores of Table 14, so that they can age
    - name: Receptors
      file: lpg_pipeline/receptors.csv
      assumed: highest at the two ends, as the source describes
  features:
    assumed: no more than 10 km apart, as the source requires, and at existing breakpoints
    rows:
      - {name: SV-1, kind: valve, chainage_km: 5+000}
      - {name: SV-2, kind: valve, chainage_km: 12+000}
      - {name: SV-3, kind: valve, chainage_km: 22+000}
      - {name: SV-4, kind: valve, chainage_km: 29+000}
      - {name: SV-5, kind: valve, chainage_km: 37+000}
      - {name: SV-6, kind: valve, chainage_km: 44+000}
  whole_line:
    - source: Gupta and Agarwal, Table 15
      answers: {product: lpg}
    - assumed: a recent, close survey, so that the cover scores of Table 14 stand in 2018
      answers:
        water_crossing: no
        construction_records: yes
        construction_date: 2000-01-01
        cover_survey_date: 2016-03-01
        cover_survey_spacing_m: 5
        ground_disturbance: beyond_50_m
        measured_after_disturbance: yes
        inline_inspection_date: never
    - assumed: flow metering, and valves worked from a control room
      answers: {detection: flow, isolation: remote}

  rupture:
    fireball_length_m: 1000
    open_ends: 2
    jet_elevation_deg: 90
    wind_m_s: 0.894 # 2 mph
    relative_humidity: 0.5
    source: Gupta and Agarwal, section IV C
    assumed:
      open_ends: a severed line flows from both sides
      jet_elevation_deg: the crater turns the jet upward
    cases:
      source: Gupta and Agarwal, Table 17; densities of the saturated liquid from CoolProp (2026)
      rows:
        - {name: Propane at 35 °C, substance: propane, phase: liquefied_gas, temperature_c: 35, density_kg_m3: 476.1}
        - {name: Butane at 35 °C, substance: butane, phase: liquefied_gas, temperature_c: 35, density_kg_m3: 561.0}
        - {name: Propane at 15 °C, substance: propane, phase: liquefied_gas, temperature_c: 15, density_kg_m3: 507.5}
    heat_thresholds:
      source: Levels of harm in Gupta and Agarwal, Table 17
      assumed: the heat flux for each level, which the source does not print
      rows:
        - {flux_kw_m2: 10, harm: Lethal, lethal: yes, action: Evacuate at once. Entry only for fire crews with heat protection.}
        - {flux_kw_m2: 5, harm: Second-degree burns, lethal: no, action: Evacuate. Put muster points and the command post outside.}
        - {flux_kw_m2: 2, harm: Pain, lethal: no, action: Keep people indoors and close the roads.}

  actions:
    - name: Gauge pig run
      renews: [gauge_pig_date]
      repeat_years: 5
      cost_per_job: 15
      cost_per_km: 0.3
      whole_line: yes
      assumed: &costs the effect and the cost are for illustration
    - {name: CIPS survey, renews: [cips_date], repeat_years: 5, cost_per_km: 0.3, assumed: *costs}
    - {name: DCVG survey, renews: [dcvg_date], repeat_years: 5, cost_per_km: 0.3, assumed: *costs}
    - {name: Cover survey, renews: [cover_survey_date], repeat_years: 5, cost_per_km: 0.2, assumed: *costs}
    - {name: More patrolling, sets: {patrol_score: 20}, repeat_years: 1, cost_per_km: 0.4, assumed: *costs}
    - {name: Revamp the right of way, sets: {right_of_way_score: 5}, cost_per_km: 2, assumed: *costs}
    - name: Increase the cover
      sets: {depth_score: 20}
      renews: [cover_survey_date]
      cost_per_km: 25
      earliest: 2023-06-30
      assumed: *costs
  plan:
    file: lpg_pipeline/plan.csv
    source: Gupta and Agarwal, section V
    assumed:
      date: the source gives only years and five-year intervals
  budget:
    amount: 800
    currency: ₹ lakh
    start_date: 2018-12-31
    assumed: about the cost of the source's plan

emergency: {}
