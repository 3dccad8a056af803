# This single entry publishes a synthetic light curve for each notebook in executed/. Make each notebook with a command like:
#   papermill notebooks/light-curve.ipynb executed/crab.ipynb -p source Crab -p e1_kev 28 -p e2_kev 40
namespace: example/synthetic-products

products:
  - executed_notebook: executed/*.ipynb
    notebook: notebooks/light-curve.ipynb
    name: light curve of ${parameters.source}
    product_title: ${parameters.source}, ${parameters.e1_kev}-${parameters.e2_kev} keV (synthetic)
    instrument: isgri
    product_type: isgri_lc
    src_name: ${parameters.source}
    validate_source: true
    insert_new_source: true
    e1_kev: ${parameters.e1_kev}
    e2_kev: ${parameters.e2_kev}
    T1: ${scraps.start}
    T2: ${scraps.stop}
    gallery_image_cell: plot
    html_image_cell: summary
