# yaml-language-server: $schema=../study.schema.json
#
# One field, one file. Fill in the empty values, delete the blocks that you do not need, and run
#     qra check parameters/my_field.yaml     lists what is still missing or wrong
#     qra run parameters/my_field.yaml       builds reports/my_field/annex.pdf
#
# - Indent with spaces. Put text that holds ": " or "#" in "quotes".
# - A key ends in its unit. Write numbers as 0.0075 or 7.5e-3, and name any other unit: 2 in.
# - Any block, table or row takes `source: where it comes from` or `assumed: why`. The annex
#   prints these, and points out numbers that have neither. For single keys, write
#       assumed:
#         boundary_m: no survey yet
# - A table is a list of rows as below, or a file beside this one with the keys as headings:
#       parts: my_field/parts.csv
#       parts: {file: my_field/data.xlsx, sheet: Parts, source: Parts count of May}
format: 1
title: # On the cover and every page.

document: # All optional.
  # annex: Annex 7
  # number: ABC-QRA-001
  # revision: A
  # date: 2027-01-31
  # client: Who it is for
  # prepared_by: A name, beside a line to sign on; likewise checked_by and approved_by
  # logo: my_field/logo.png
  # revisions:
  #   - {revision: A, date: 2027-01-31, description: First issue}
  paper: a4 # Or letter.
  draft: yes # Marks every page. Set it to no for the issue.

site:
  name: # The field or installation.
  # operator: Who runs it
  # location: District and state
  # proposal: It is proposed to ... # The summary opens with this.
  # description: [A paragraph on the project., And another.]
  # surroundings: [A paragraph on the land and the people round it.]
  # pictures:
  #   - {picture: my_field/site.jpg, caption: The site from the north}
  # scope: It covers the plant in operation, and not its construction.
  air_temperature_c: # For fires and dispersion.
  boundary_m: # From the release to the nearest site boundary.

# Points of your own for the reviewer, printed in the summary.
# caveats:
#   - The gas analysis is from a neighbouring field.

# The plant, described once. Its release cases, distances, contours, F-N curve, risk matrix and
# emergency plan all follow from this block.
facility:
  hazard: Process leak # A name in the register below.
  # A section is what lies between two isolation valves. Add a row for each.
  sections:
    - name: Separator
      easting: # In metres, from any point that you choose.
      northing:
      height_m: # Of its leaks.
      substance: # natural_gas, sour_gas, methane, lpg, propane, condensate, crude_oil, petrol, diesel...
      phase: # gas, liquid or liquefied_gas.
      pressure_barg:
      temperature_c:
      volume_m3: # Of the fluid between the valves.
      feed_kg_s: # What flows in until they close.
      isolation: # automatic, remote, manual or none.
      ignition: # A curve, such as small gas plant, large gas plant or small liquid plant.
      # bund_area_m2: 150
  # The parts count. Also: instrument connection, centrifugal pump, centrifugal compressor,
  # reciprocating compressor, filter, pig trap, xmas tree and more.
  parts:
    - section: Separator
      part: process vessel
      diameter_mm: # Of its largest connection.
      count:
    - section: Separator
      part: steel pipe
      diameter_mm:
      length_m:
    - section: Separator
      part: flanged joint
      diameter_mm:
      count:
  # Copy any of these from the examples beside this file:
  #   tanks, wells, pipelines, loading, congested_areas      gathering_station.yaml
  #   vessels, ignition_sources, escalation                  lpg_terminal.yaml

# The share of the day and of the night with the wind from each side, and with each weather.
# For a year of hourly records instead, see the manual's page on weather.
wind:
  day_share: 0.5
  directions:
    - {wind_from: N, day: , night: }
    - {wind_from: E, day: , night: }
    - {wind_from: S, day: , night: }
    - {wind_from: W, day: , night: }
  weather:
    - {stability: D, wind_m_s: 5, day: , night: }
    - {stability: F, wind_m_s: 2, day: , night: }

consequences:
  terrain: # rural or urban.
  relative_humidity_percent:
  # substances:
  #   - {name: Well gas, composition: {methane: 92%, ethane: 6%, h2s: 2%}}

site_risk:
  coordinates: local # Or wgs84, with latitude and longitude; or a system such as EPSG:32646.
  criteria: # uk, dutch or chinese; or give your own in `criteria_sets`.
  receptors:
    - name: Nearest village
      kind: residential # Or sensitive, commercial, industrial or worker.
      easting:
      northing:
      radius_m: # Its people are spread within this.
      people_by_day:
      people_by_night:
      day_share_indoors:
      night_share_indoors:

# The hazard register. The annex points out any category of the checklist that has no row:
# Blowout, Process leak, Non-process fire, Spill, Toxic release, Flood, Other natural hazard,
# Domino effect, Occupational.
hazards:
  identified:
    - name: Process leak
      category: Process leak
      screened_in: yes
      reason: # Why it is taken further, or why not.
      major: yes # A major hazard gets a bow-tie, from the next five keys.
      top_event: Loss of containment
      causes: [Corrosion, Overpressure, Error in maintenance]
      preventive_barriers: [] # Those that your site really has, such as [Inspection, Relief valve].
      mitigating_barriers: []
      consequences: [Jet fire, Flash fire, Explosion]
      measures: [] # What the study recommends.

# Every scenario comes onto the matrix by itself, with a severity from its deaths.
risk_matrix: {}

# The disaster management plan. Its levels, roles, notifications and action cards have default
# wording; khagarijan.yaml shows how to give your own.
emergency:
  # control_zone_m: 500
  other_plans:
    - plan: # The district's disaster management plan.
      authority: # Who holds it.
      link: # How your plan hands over to it.
  # control_centre: {name: Control room, easting: -90, northing: 80}
  # assembly_points:
  #   - {name: West gate, easting: -115, northing: 20}
  # gathering_station.yaml shows the alarms, resources and drills.
  # mutual_aid:
  #   - {organisation: A neighbour, location: Its town, support: What it can send}

# Further analyses each have a block. Copy it from the commented example beside this file.
#   frequency, consequences        a screening study of drilling        khagarijan.yaml
#   fault_trees                    a blowout's frequency and its risk   sour_gas_well.yaml
#   lopa                           layers of protection and SIL         sour_gas_gathering.yaml
#   pipeline                       third-party damage                   lpg_pipeline.yaml
#   loss_of_life, cost_benefit     loss of life and ALARP               drilling_unit.yaml
#   all of them, joined                                                 example_field.yaml
