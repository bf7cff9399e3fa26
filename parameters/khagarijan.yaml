# Drilling in the Khagarijan field, after Arcadis (2017). The facts and figures are that
# report's unless marked `assumed`; the wording is our own.
format: 1
title: Drilling in the Khagarijan oil and gas field

document:
  verification: inside
  annex: Annex 1
  number: EXAMPLE-QRA-001
  revision: A
  date: 2026-12-21
  revisions:
    - {revision: A, date: 2026-12-21, description: Worked example from published inputs}

site:
  name: Khagarijan field
  operator: Oil India Limited
  location: Dibrugarh and Tinsukia districts, Assam
  proposal: >-
    It is proposed to drill and test 30 wells in two years, with land rigs.
  description:
    - >-
      Each well is drilled from its own pad. A column of mud holds back the formation, and a
      blowout preventer stands behind it. The wells may give oil or gas.
  surroundings:
    - >-
      The source gives no layout of the pads, and no places of the people round them.
  scope: >-
    It covers the drilling and testing of wells, and not their later production. It is a worked
    example from the inputs in Arcadis (2017), and is issued by neither that report's authors nor
    the operator.
  air_temperature_c: 26.85 # 300 K
  boundary_m: 50
  source: Arcadis (2017)
  assumed:
    boundary_m: a well pad about 100 m across; the source gives no layout

caveats:
  - >-
    The frequencies are offshore experience applied to a land rig, as in Arcadis (2017), which found
    no suitable onshore records.
  - >-
    Several distances are longer than those in Arcadis (2017), and some ranks are higher. The
    verification table in the appendix gives each reason.
  - >-
    The fire distances come from the source's screening models, which leave out the wind. The
    template's detailed models can give longer ones.
  - >-
    The large spill lasts 5 days, as in the source's table. Its text says 7 days, which would
    make the pool 18 % wider.

hazards:
  identified:
    source: Hazards and most measures after Arcadis (2017)
    assumed: the barriers are those usual on a land rig, and were not checked on site
    rows:
      - name: Blowout
        category: Blowout
        screened_in: yes
        major: yes
        reason: It can kill, and can pollute well beyond the site.
        top_event: Uncontrolled flow from the well
        causes:
          - Shallow gas
          - Swabbing while tripping
          - Unexpected formation pressure
          - Light or gas-cut mud
          - Lost circulation
          - Damage to the wellhead
        preventive_barriers:
          - Mud weight and trip margin
          - Kick detection
          - BOP with choke and kill lines
          - Casing and cement
        mitigating_barriers:
          - Gas detection and alarm
          - Control of ignition sources
          - Escape routes and muster
          - Emergency plan and well-control support
        consequences: [Pool fire and smoke, Jet fire, Oil spill, Unignited gas cloud]
        measures:
          - Fit a BOP stack, choke and kill lines and controls rated for the well, and test them to written procedures.
          - Hold a blowout drill every week.
          - Watch for rising pressure while drilling, above all in shallow formations.
          - Maintain both well barriers on a schedule, with independent inspection.
          - Fit hydrocarbon detectors and a public address system.
          - Mark a 500 m zone round the well and keep track of who is in it.
          - Lay out the site with clear escape routes.
          - Train the crew in the hazards of drilling, and complete the emergency plan.
        response:
          - Call for well-control support, and try to close the BOP from the remote panel.
      - name: Process leak
        category: Process leak
        screened_in: yes
        major: yes
        reason: Leaks are frequent, and one that ignites can kill and can damage the rig.
        top_event: Oil or gas escapes from equipment
        causes:
          - Failed pump or compressor seal
          - Leaking flange or valve
          - Broken small-bore fitting
          - Corroded vessel
        preventive_barriers: [Inspection and maintenance, Permit to work]
        mitigating_barriers:
          - Leak and fire detection
          - Emergency shutdown
          - Ventilation and zoned electrical equipment
          - Fire fighting
        consequences: [Jet fire, Pool fire, Explosion, Local spill]
        measures:
          - Fit leak and fire alarms, and shutdown valves on the high-risk lines.
          - Classify hazardous areas, ventilate them, and use only electrical equipment rated for them.
          - Keep hot work and other ignition sources to a minimum, under a permit system.
          - Provide fixed and portable fire-fighting equipment, and train the whole crew to use it.
          - Shield workers with blast walls or relief panels where an explosion could occur.
      - name: Non-process fire
        category: Non-process fire
        screened_in: yes
        reason: Such fires are fairly common, though most are put out on site.
        causes: [Electrical fault, Diesel leak, Overheated machinery]
        preventive_barriers: [Maintenance and housekeeping]
        mitigating_barriers: [Extinguishers and a trained crew]
        measures:
          - Cover electrical, fuel and machinery fires in the site's work instructions.
      - name: Crude oil spill
        category: Spill
        screened_in: yes
        reason: It can harm land and water nearby. It is assessed as the unignited outcome of an oil blowout.
        assessed_under: Blowout
        causes: [Blowout, Process leak]
        preventive_barriers: [Those of the blowout and the process leak]
        mitigating_barriers: [Site drainage and spill response]
      - name: Mud chemical spill
        category: Spill
        screened_in: no
        reason: The risk is low, and the operator's routine procedures cover it.
      - name: Hydrogen sulphide
        category: Toxic release
        screened_in: no
        reason: Arcadis (2017) models the gas as methane and gives no hydrogen sulphide content. Confirm this from a gas analysis.
      - name: Flood
        category: Flood
        screened_in: yes
        reason: The region floods. No frequency is available, so the hazard is managed but not ranked.
        causes: [Monsoon river flood]
        preventive_barriers: [Raised pad, Flood warnings]
        mitigating_barriers: [Securing the well and the pits]
        measures:
          - Follow the district's flood warnings, and secure the well, fuel and pits before water arrives.
      - name: Earthquake, storm and lightning
        category: Other natural hazard
        screened_in: no
        reason: Arcadis (2017) gives no data on them. They count only as causes of wellhead damage, within the blowout frequency.
      - name: Escalation
        category: Domino effect
        screened_in: yes
        reason: A fire can damage the rig and the wellhead, and a spill can ignite later. It is managed but not ranked.
        causes: [Fire at the well or in the process area]
        preventive_barriers: [Spacing of equipment]
        mitigating_barriers: [Cooling water, Emergency shutdown]
        measures:
          - Keep fuel stores and living quarters outside the lethal heat zones.
      - name: Falls and other personal accidents
        category: Occupational
        screened_in: no
        reason: They are not major accidents, and the operator's safety management covers them.

frequency:
  source: Arcadis (2017)
  duration_years: 2
  blowouts:
    hazard: Blowout
    wells: 30
    per_well: 7.5e-3
    bounding: yes
    source:
      per_well: Arcadis (2017); second-hand from Scandpower's analysis of SINTEF offshore records
    assumed:
      bounding: the source does not give the shares of oil and gas blowouts
    releases:
      source: The worst cases of Arcadis (2017)
      rows:
        - {name: Oil blowout, fluid: oil, ignited: Large pool fire, unignited: Large spill}
        - {name: Gas blowout, fluid: gas, ignited: Large jet fire}
  leaks:
    hazard: Process leak
    bounding: yes
    assumed:
      bounding: the source gives no hole sizes, so every leak is taken to be the worst case
    equipment:
      assumed: one of each, as the source gives no count
      rows:
        - {equipment: Flange, count: 1}
        - {equipment: Valve, count: 1}
        - {equipment: Small-bore fitting, count: 1}
        - {equipment: Pressure vessel, count: 1}
        - {equipment: "Centrifugal pump, double seal", count: 1}
        - {equipment: "Reciprocating pump, double seal", count: 1}
        - {equipment: Centrifugal compressor, count: 1}
        - {equipment: Reciprocating compressor, count: 1}
    releases:
      source: Arcadis (2017) uses the blowout fires for leaks too
      rows:
        - {name: Oil leak, fluid: oil, ignited: Large pool fire}
        - {name: Gas leak, fluid: gas, ignited: Large jet fire}
  non_process_fires:
    hazard: Non-process fire
    installations: 1
    assumed:
      installations: one rig at a time

consequences:
  pool_fires:
    source: Arcadis (2017), Table 1-6
    rows:
      - {name: Small pool fire, substance: crude_oil, rate_kg_s: 1, model: screening}
      - {name: Medium pool fire, substance: crude_oil, rate_kg_s: 10, model: screening}
      - {name: Large pool fire, substance: crude_oil, rate_kg_s: 50, model: screening}
  jet_fires:
    source: Arcadis (2017), Table 1-10
    rows:
      - {name: Small jet fire, substance: methane, rate_kg_s: 1, model: screening}
      - {name: Medium jet fire, substance: methane, rate_kg_s: 5, model: screening}
      - {name: Large jet fire, substance: methane, rate_kg_s: 10, model: screening}
  spills:
    source: Arcadis (2017), Table 1-13
    assumed:
      least_thickness_mm: the low end of the source's 10 to 20 mm
    rows:
      - {name: Small spill, substance: crude_oil, rate_kg_s: 1, duration_h: 24, least_thickness_mm: 10}
      - {name: Medium spill, substance: crude_oil, rate_kg_s: 5, duration_h: 72, least_thickness_mm: 10}
      - {name: Large spill, substance: crude_oil, rate_kg_s: 10, duration_h: 120, least_thickness_mm: 10}

risk_matrix:
  scenarios:
    source: Arcadis (2017)
    rows:
      - {scenario: Oil blowout (ignited), severity: 4}
      - {scenario: Oil blowout (unignited), severity: 4}
      - {scenario: Gas blowout (ignited), severity: 4}
      - scenario: Gas blowout (unignited)
        severity: 3
        assumed: not ranked in the source; taken as a loss of ₹1 to 5 crore with no death
      - {scenario: Oil leak (ignited), severity: 4}
      - {scenario: Gas leak (ignited), severity: 4}
      - scenario: Oil leak (unignited)
        severity: 2
        assumed: not ranked in the source, which calls most leaks small and easily controlled
      - scenario: Gas leak (unignited)
        severity: 1
        assumed: not ranked in the source, which calls most leaks small and easily controlled
      - {scenario: Non-process fire, severity: 1}

emergency:
  source: After Arcadis (2017)
  control_zone_m: 500
  roles:
    source: Posts and duties after Arcadis (2017)
    assumed: the reporting lines, the call-out levels and the Site Head's duties
    rows:
      - role: Chief Coordinator
        from_level: 2
        duties:
          - Declares the emergency and directs the coordinators
          - Deals with the company's head, the ministry, the state government and the press
      - role: Site Head
        reports_to: Chief Coordinator
        from_level: 1
        duties: [Takes charge at the scene, Accounts for everyone on site]
      - role: Operation Group Coordinator
        reports_to: Chief Coordinator
        from_level: 2
        duties:
          - Runs well control, before and during a blowout
          - Calls on Oil and Natural Gas Corporation Limited for support
          - Agrees fire cover with the Services Coordinator
      - role: Services Coordinator
        reports_to: Chief Coordinator
        from_level: 2
        duties:
          - Runs fire fighting and emergency communications
          - Keeps up water, power, gas, transport and the workshop
          - Provides shelter, clears debris and reopens roads
      - role: Production Coordinator
        reports_to: Chief Coordinator
        from_level: 2
        duties: [Surveys and isolates damaged plant, Brings production and supply back]
      - role: Safety and Environment Coordinator
        reports_to: Chief Coordinator
        from_level: 2
        duties:
          - Keeps the coordinators in touch with each other
          - Is the contact for the regulators and the mutual aid partners
      - role: Medical Relief Coordinator
        reports_to: Chief Coordinator
        from_level: 2
        duties:
          - Sends first aid and ambulances
          - Opens a relief camp at the company hospital, and draws on other hospitals
      - role: Administrative and Welfare Coordinator
        reports_to: Chief Coordinator
        from_level: 2
        duties:
          - Secures the site, with the police and the district
          - Organises rescue and shelter, with volunteers, and informs the public
      - role: Employee Relations and Welfare Coordinator
        reports_to: Chief Coordinator
        from_level: 2
        duties: [Informs families and unions, Helps with rescue and feeds the relief camp]
      - role: Finance Coordinator
        reports_to: Chief Coordinator
        from_level: 2
        duties: [Releases funds for the response]
  notifications:
    source: After Arcadis (2017)
    assumed: the level at which the regulators are told
    rows:
      - {party: Site Head, from_level: 1}
      - {party: Oil India corporate office and crisis management team, from_level: 2}
      - {party: Local administration and emergency services, from_level: 2}
      - {party: "Mines safety, petroleum safety and pollution control authorities", from_level: 2}
      - {party: Deputy Commissioner and the district control room, from_level: 3}
      - {party: State authorities, from_level: 3}
  other_plans:
    - plan: Tinsukia district disaster management plan
      authority: District Disaster Management Authority, under the Deputy Commissioner
      link: >-
        At level 3 the Deputy Commissioner leads from the district control room. Warnings go out
        through the circle officers to village heads, and through the police to their stations.
    - plan: Dibrugarh district disaster management plan
      authority: District Disaster Management Authority, under the Deputy Commissioner
      link: At level 3 the Deputy Commissioner leads the response for wells in this district.
  mutual_aid:
    - {organisation: BVFCL, location: Namrup}
    - {organisation: APL, location: Namrup}
    - {organisation: NTPS, location: Namrup}
    - {organisation: IOC (AOD), location: Digboi}
    - {organisation: AGCL, location: Duliajan}
    - {organisation: NEEPCO, location: Kathalguri}
    - {organisation: CIL, location: Margherita}
