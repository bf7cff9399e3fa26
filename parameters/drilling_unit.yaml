# Protecting the refuge of a drilling unit, after Sherrard. The facts and figures are that paper's
# unless marked `assumed`. It gives no layout and no costs, and none was fitted to its results.
format: 1
title: Refuge protection on a mobile drilling unit

document:
  verification: inside
  annex: Annex 1
  number: EXAMPLE-QRA-005
  revision: A
  date: 2026-12-21
  revisions:
    - {revision: A, date: 2026-12-21, description: Worked example from published and assumed inputs}

site:
  name: Example Semi-submersible
  proposal: >-
    It is proposed to upgrade the accommodation of an existing drilling unit, so that it protects
    the crew better in a blowout.
  description:
    - >-
      The unit is a semi-submersible with 80 people on board. Its accommodation has one A60 fire
      wall, on the upper level of the side that faces the well, and no blast protection. The cases
      add fire walls and blast walls in steps.
  surroundings:
    - >-
      The unit works at sea, so only its own crew is at risk.
  scope: >-
    It asks how much fire and blast protection it is reasonably practicable to add to the
    accommodation, which serves as the temporary refuge in a blowout. It is a worked example after
    Sherrard, and describes no real unit.
  source: Sherrard

caveats:
  - >-
    The jet fire's heat is Sherrard's. On deck, the template's own flame model gives less heat near
    the well but carries 4 kW/m² farther, which would cut more escape routes (see the appendix).
  - The collapse of the unit's steel is not modelled, and the costs are at the prices of 2003.

departures:
  - >-
    By Sherrard, unprotected load-bearing steel within 26 m of the jet fails in 20 minutes. This
    study does not model the collapse of the unit, so a case that shows no impairment of the
    refuge is not safe from every blowout.
  - >-
    Sherrard starts from H120 walls, unless an analysis shows that a lower class will do. This
    study starts from the unit as it stands, and tests each class for its cost.
  - >-
    Sherrard carries the fire protection over at least 20 % of the adjacent walls. This study
    heats only the inward face and the roof, and its costs have no separate item for that overlap.
    A design should include it.
  - >-
    Sherrard's outcome frequencies already count on the unit disconnecting and moving off. They
    are used as printed, so they do not hold for a unit that cannot.

hazards:
  setting: offshore
  identified:
    source: Categories after Sherrard
    assumed: the causes and barriers are those usual on such a unit
    rows:
      - name: Blowout
        category: Blowout
        screened_in: yes
        major: yes
        reason: It is the chief cause of deaths on such units, and can destroy the refuge.
        top_event: Uncontrolled flow from the well
        causes: [Shallow gas, Swabbing while tripping, Unexpected formation pressure, Lost circulation]
        preventive_barriers: [Mud weight, Kick detection, BOP and diverter]
        mitigating_barriers: [Disconnect and move off, Temporary refuge, Lifeboats and rafts]
        consequences: [Jet or pool fire on deck, Explosion, Fire on the sea, Pollution]
      - name: Explosion followed by fire
        category: Escalation
        screened_in: yes
        assessed_under: Blowout
        reason: A blast can strip the refuge of its fire protection. It is among the blowout's outcomes.
      - {name: Mud system fire, category: Well fluid fire or explosion, screened_in: no, reason: "It is local, and is reviewed in the FMEA only."}
      - {name: Engine room or electrical fire, category: Other fire, screened_in: no, reason: It does not load the outer walls of the refuge.}
      - {name: Ship or helicopter impact, category: Collision, screened_in: no, reason: &apart It needs a study of its own; the upgrades do not change it.}
      - {name: Capsize, category: Loss of stability, screened_in: no, reason: It needs a study of its own. The weight of new walls must be checked against stability.}
      - {name: Drift off station, category: Loss of position, screened_in: no, reason: *apart}
      - {name: Dropped load, category: Dropped object, screened_in: no, reason: *apart}
      - {name: Brace or column failure, category: Structural failure, screened_in: no, reason: *apart}
      - {name: Hydrogen sulphide or a logging source, category: Toxic or radioactive release, screened_in: no, reason: "The wells are taken to be sweet, and a source harms only those near it."}
      - {name: Storm, category: Extreme weather, screened_in: no, reason: *apart}
  fmea:
    worksheet:
      file: drilling_unit/fmea.csv
      assumed: illustrative entries, not the record of a workshop

loss_of_life:
  hazard: Blowout
  wells_per_year: 3.9
  people_on_board: 80
  on_board_share: 0.5
  fatal_flux_kw_m2: 11
  escape_flux_kw_m2: 4
  source: Sherrard
  assumed:
    on_board_share: equal time on and off the unit

  outcomes:
    file: drilling_unit/outcomes.csv
    source: Sherrard, Table 2
    assumed: {evacuated: as a precaution if nothing ignites}

  fires:
    - name: Jet fire
      distances_m: [6.5, 26, 34, 42] # The first is the flame's edge.
      fluxes_kw_m2: [280, 37.5, 11, 4]
      station_loss_probability: 0
      source: Sherrard, Table 3
      assumed: {station_loss_probability: nothing burns on the sea}
    - name: Deck pool fire
      distances_m: [12, 22, 28]
      fluxes_kw_m2: [100, 11, 4]
      station_loss_probability: 0.25
      assumed: Sherrard's 100 kW/m² fills the centre and spares the muster stations; oil that falls burns under one side in four
    - name: Sea gas fire
      distances_m: []
      fluxes_kw_m2: []
      station_loss_probability: 0.25
      assumed: the plume surfaces under one side in four; by Sherrard its heat spares the deck
    - name: Sea pool fire
      distances_m: []
      fluxes_kw_m2: []
      station_loss_probability: 0.5
      assumed: oil covers half the sea round the unit; by Sherrard its heat spares the deck

  explosions:
    - name: Topsides cloud
      overpressure_bar: 0.2
      open_fatality: 0.5
      indoor_fatality: 0.025
      loads:
        - {probability: 0.75, surfaces: [Upper face, Lower face, Roof]}
        - {probability: 0.25, surfaces: [Upper face, Lower face, Roof, Bow wall, Stern wall]}
      source: &blast
        overpressure_bar: Sherrard, Appendix A
        indoor_fatality: Purple Book (1999), for 0.1 to 0.3 bar, seen second-hand
      assumed:
        open_fatality: the flame sweeps half the open deck
        loads: one cloud in four wraps round the ends of the refuge
    - name: Subsea cloud
      overpressure_bar: 0.2
      open_fatality: 0.25
      indoor_fatality: 0.025
      loads:
        - {probability: 0.5, surfaces: [Upper face, Lower face, Roof]}
        - {probability: 0.5, surfaces: [Upper face, Lower face, Roof, Bow wall, Stern wall]}
      source: *blast
      assumed:
        open_fatality: the deck shields people from much of the flame
        loads: one cloud in two wraps round the ends of the refuge

  refuge:
    name: Accommodation
    people: 40
    distance_m: 30
    strength_bar: 0.1
    needed_min: 37
    surfaces: # The face is the inward one, on two levels.
      - {name: Upper face, flux_share: 1}
      - {name: Lower face, flux_share: 1}
      - {name: Roof, flux_share: 0.5}
      - {name: Bow wall, flux_share: 0}
      - {name: Stern wall, flux_share: 0}
    source:
      people: Sherrard, Appendix A
    assumed:
      distance_m: midway between Sherrard's distances to 37.5 and 11 kW/m²
      strength_bar: half the design blast
      needed_min: until the lifeboats are boarded
      surfaces: only the inward face and the roof are heated, as in Sherrard; the roof sees half the flame

  places:
    assumed: a central drill floor, and a way from the machinery spaces that runs below deck; Sherrard does not place these 40 people
    rows:
      - {name: Drill floor, people: 8, distance_m: 3, open_share: 1, refuge_route_m: 3}
      - {name: Mud rooms, people: 6, distance_m: 18, open_share: 0, refuge_route_m: 18}
      - {name: Pipe deck, people: 8, distance_m: 25, open_share: 1, refuge_route_m: 25}
      - {name: Starboard deck, people: 6, distance_m: 43, open_share: 0.5, refuge_route_m: 35, station: Starboard, station_route_m: 43}
      - {name: Machinery spaces, people: 12, distance_m: 35, open_share: 0, refuge_route_m: 45}

  stations:
    assumed: seats for everyone at the refuge, and one boat on the far side
    rows:
      - {name: Port forward, seats: 40, at_refuge: yes}
      - {name: Port aft, seats: 40, at_refuge: yes}
      - {name: Starboard, seats: 40, at_refuge: no, distance_m: 45}

  evacuation:
    boarding_starts_min: 27
    boarding_ends_min: 37
    lifeboat_fatality: 0.04
    sea_fatality: 0.11
    trapped_fatality: 0.5
    source: Sherrard, Appendix A
    assumed:
      trapped_fatality: half of those cut off find a way to the sea

  cases:
    file: drilling_unit/cases.csv
    source: Sherrard, Tables 1 and 4
    assumed:
      blast_rating_bar: blast walls are built for the design blast
  reference_note: >-
    The reference is Sherrard's Table 1, which states no unit. Its text counts deaths for each
    drilling operation, so it is read as per well. It withholds where the people outside the refuge
    are and how they fare, so its figures cannot be derived, and nothing here was fitted to them.

  criteria:
    intolerable_per_year: 1e-3
    acceptable_per_year: 1e-6
    refuge_impairment_per_year: 1e-3
    source: The HSE's limits for workers, seen second-hand
    assumed:
      refuge_impairment_per_year: the owner's target

cost_benefit:
  currency: £
  value_of_preventing_a_fatality: 1336800
  disproportion_factor: 6
  remaining_life_years: 15
  discount_rate: 6%
  safety_discount_rate: 1.5%
  source:
    value_of_preventing_a_fatality: HSE cost-benefit checklist, at 2003 prices
  assumed:
    disproportion_factor: for a risk in the upper part of the tolerable band
    remaining_life_years: an older unit
    discount_rate: the owner's real cost of capital
    safety_discount_rate: lives are discounted more slowly than money
  decisions:
    - name: Refuge upgrade
      risk_from: loss_of_life
      options:
        file: drilling_unit/options.csv
        assumed: illustrative costs at 2003 prices, with 1 % a year for upkeep
    - name: Refuge upgrade on Sherrard's PLLs
      risk_from: given
      cross_check: yes
      wells_per_year: 3.9
      people_exposed: 160
      criteria: {intolerable_per_year: 1e-3, acceptable_per_year: 1e-6, source: "The HSE's limits for workers, seen second-hand"}
      options:
        file: drilling_unit/options_published.csv
        source: {pll_per_well: "Sherrard, Table 1, read as per well"}
        assumed: the same illustrative costs
      source: {wells_per_year: "Sherrard, Table 2"}
      assumed: {people_exposed: two crews of 80}
