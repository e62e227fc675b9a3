# Rooms from a spreadsheet, and a schedule of wanted against achieved sizes.
# `framework template` writes a workbook to start your own from.
blueprint: inputs/clinic.csv
boundary: 15x10
outputs: [svg, csv]
seed: 1
