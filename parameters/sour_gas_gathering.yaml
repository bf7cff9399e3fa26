# Overpressure of a sour gas gathering system, after Shahidi, Little and Amott. The facts and
# figures are that paper's unless marked `assumed`; the wording is our own.
format: 1
title: Overpressure protection of a sour gas gathering system

document:
  verification: inside
  annex: Annex 1
  number: EXAMPLE-QRA-002
  revision: A
  date: 2026-12-21
  revisions:
    - {revision: A, date: 2026-12-21, description: Worked example from published inputs}

site:
  name: Example sour gas field
  proposal: >-
    It is proposed to protect the lines of a sour gas field from overpressure with a relief valve
    on each trunkline, and to move the fence out.
  description:
    - >-
      The gas holds H₂S, so a ruptured line can kill by its toxic cloud as well as by fire or
      explosion. The lines are not rated for the wells' shut-in pressure. The chapter on the LOPA
      describes the system.
  surroundings:
    - >-
      Farms lie next to the fence of the field. Staff are near the lines for a tenth of the time.
  scope: >-
    It covers overpressure of the flowlines and trunklines after a blockage. It is a worked example
    from the inputs in Shahidi, Little and Amott, and is not issued by those authors.

caveats:
  - >-
    The owner's targets are not published. Those used here were fitted to the paper's eight
    verdicts, and are not criteria for any other field. The paper sets them for a single event, and
    its scale suggests a stricter one for the public.
  - The adopted option's verdict for the public rests on the tenfold credit assumed for the fence.
  - >-
    The choke control is credited in every scenario, as the paper's verdicts imply. If the control
    system itself closes the valve at a manifold, that credit falls and the scenario is ten times
    as frequent.

departures:
  - >-
    Shahidi, Little and Amott treat a toxic release and an explosion as separate consequences.
    Here they are one, a fatal rupture, because the H₂S cloud is the worse for both staff and
    public and needs no ignition.
  - >-
    The paper discounts the closing of a manual valve by error, as the valves are locked. Here the
    blockage of a wellhead is kept at the paper's frequency, since the paper gives verdicts for
    it.
  - >-
    The paper sets the fence by a separate QRA. No contour is computed here, and the fence gets an
    assumed tenfold credit.
  - >-
    Where the risk stays intolerable, the paper also suggests relief valves at the wells, and
    leaving exposed wells unused. Neither is among the options computed here.

lopa:
  source: Shahidi, Little and Amott
  description: >-
    About 140 sour gas wells feed 22 field manifolds, each with a trunkline to the central
    processing facility (CPF). A choke at each well lowers the pressure from up to 450 barg to about
    48 barg. The piping is rated for the 600 barg shut-in pressure only as far as the well's
    emergency shutdown (ESD) valve. After a blockage further on, one well that fails to close can
    rupture the line. Farms lie next to the field's fence.

  targets_hold_for: one place # The paper sets them for a single event.
  targets:
    assumed: fitted to the paper's eight verdicts, as it gives its targets only as letters
    rows:
      - {receptor: Staff, severity: Fatality, tolerable_per_year: 5e-6, alarp_up_to_per_year: 5e-5}
      - {receptor: Public, severity: Fatality, tolerable_per_year: 5e-6, alarp_up_to_per_year: 5e-5}

  consequences:
    - {consequence: Line rupture with sour gas release, receptor: Staff, severity: Fatality}
    - {consequence: Line rupture with sour gas release, receptor: Public, severity: Fatality}

  scenarios:
    file: sour_gas_gathering/scenarios.csv
    source: Shahidi, Little and Amott, Table 3 and text
    assumed: that Table 3's 0.1 a year holds at each well and each manifold, as the verdicts imply

  modifiers:
    source: Shahidi, Little and Amott
    rows:
      - {name: Ignition, kind: ignition, probability: 1}
      - {name: Staff present, kind: occupancy, probability: 0.1, receptor: Staff}
      - {name: Public present, kind: occupancy, probability: 1, receptor: Public}
      - name: Public present despite fence
        kind: occupancy
        probability: 0.1
        receptor: Public
        assumed: one order of magnitude for the fence; the paper gives no figure

  layers:
    source: Shahidi, Little and Amott, Tables 4 and 5 and text
    rows:
      - name: Choke control
        kind: control
        pfd: 0.1
        on_each_well: no
        equipment: [Control system, Choke]
        assumed:
          on_each_well: one control system drives every choke, so it is credited once
      - name: Alarm and operator
        kind: operator
        pfd: 0.1
        on_each_well: no
        response_time_min: 15
        assumed:
          pfd: a usual claim; the paper gives none
      - name: Wellhead shutdown
        kind: trip
        sil: 1
        on_each_well: yes
        equipment: [Wellhead panel, Tree valves]
      - name: ESD trip
        kind: trip
        sil: 2
        on_each_well: yes
        equipment: [ESD logic, ESD valve]
        proof_test_interval_months: 12
        assumed:
          proof_test_interval_months: a yearly test
      - name: HIPPS
        kind: trip
        sil: 3
        on_each_well: yes
        equipment: [HIPPS logic, HIPPS valves]
        proof_test_interval_months: 6
        proof_test_h: 12
        installed: 140
        assumed:
          equipment: it shares nothing with the wellhead shutdown
      - {name: Trunkline relief valve, kind: relief, pfd: 0.01, wells_relieved: 1}
      - {name: Fully rated lines, kind: design, pfd: 0.01, on_each_well: no}

  parts:
    assumed: illustrative voting and failure data; the paper leaves the verification undone
    rows:
      - {layer: ESD trip, name: Transmitter, voting: 1oo1, dangerous_rate_per_h: 5e-7, diagnostic_coverage: 0.6, repair_h: 8}
      - {layer: ESD trip, name: Logic, voting: 1oo1, dangerous_rate_per_h: 5e-7, diagnostic_coverage: 0.9, repair_h: 8}
      - {layer: ESD trip, name: Valve, voting: 1oo1, dangerous_rate_per_h: 2.5e-6, diagnostic_coverage: 0.6, repair_h: 8}
      - {layer: HIPPS, name: Transmitters, voting: 2oo3, dangerous_rate_per_h: 5e-7, diagnostic_coverage: 0.6, repair_h: 8, beta: 0.1, beta_detected: 0.05}
      - {layer: HIPPS, name: Logic, voting: 1oo2, dangerous_rate_per_h: 5e-7, diagnostic_coverage: 0.9, repair_h: 8, beta: 0.02, beta_detected: 0.01}
      - {layer: HIPPS, name: Valves, voting: 1oo2, dangerous_rate_per_h: 2.5e-6, diagnostic_coverage: 0.6, repair_h: 8, beta: 0.1, beta_detected: 0.05}

  gathering:
    wells_per_trunkline: [5, 5, 5, 5, 5, 5, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4]
    manifold_wells: 7
    assumed:
      wells_per_trunkline: the paper's 94 wells spread evenly on its 22 trunklines, which suits the relief valves best
    profile:
      file: sour_gas_gathering/wells.csv
      source: Shahidi, Little and Amott, Table 1

  options:
    source: Shahidi, Little and Amott
    rows:
      - name: Relief valves
        description: A valve at the CPF end of each trunkline, sized for its largest well
        add: Trunkline relief valve
      - name: HIPPS
        description: A SIL 3 system at each well. The paper rejects it for its testing, and gives no verdict
        replace: ESD trip
        replace_with: HIPPS
      - name: Fully rated lines
        description: >-
          Lines rated for the shut-in pressure as far as the CPF inlet. They get the paper's 0.01 for
          inherently safer design, so a rupture is not ruled out. The paper gives no verdict
        add: Fully rated lines
      - name: Exclusion fence
        description: The fence is moved out, to keep the public from wells and manifolds. Its credit is assumed
        replace: Public present
        replace_with: Public present despite fence
      - name: Relief and fence
        description: The two together, as the paper recommends
        add: Trunkline relief valve
        replace: Public present
        replace_with: Public present despite fence
  adopted: Relief and fence

  earlier_study:
    name: Shahidi, Little and Amott
    reason: >-
      The paper's PFD for the field with relief valves, 4.40×10⁻⁴, is that of 154 wells with valves
      that never fail. This study counts the 94 wells and the valves' own PFD.
    verdicts:
      - {option: Base case, scenario: Wellhead blockage, receptor: Staff, verdict: Tolerable}
      - {option: Base case, scenario: Wellhead blockage, receptor: Public, verdict: Tolerable if ALARP}
      - {option: Base case, scenario: Manifold blockage, receptor: Staff, verdict: Tolerable if ALARP}
      - {option: Base case, scenario: Manifold blockage, receptor: Public, verdict: Not tolerable}
      - {option: Base case, scenario: CPF trip, receptor: Staff, verdict: Not tolerable}
      - {option: Base case, scenario: CPF trip, receptor: Public, verdict: Not tolerable}
      - {option: Relief valves, scenario: CPF trip, receptor: Staff, verdict: Tolerable}
      - {option: Relief valves, scenario: CPF trip, receptor: Public, verdict: Tolerable if ALARP}

  recommendations:
    - Set the fence from risk contours for each well and manifold, and confirm the credit assumed for it.
    - Size each relief valve for the largest well on its trunkline, with a knock-out drum and a route to the flare.
