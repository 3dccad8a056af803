# Synthetic data, made by notebooks/synthetic.ipynb. Publish these products only to a sandbox.
namespace: example/synthetic-products

defaults:
  notebook: notebooks/synthetic.ipynb
  instrument: isgri
  validate_source: true
  additional_information: Synthetic example data, not an observation.

products:
  # The FITS header gives the type, source, position, period and energy band, and the picture is drawn from the data.
  - from_fits: out/image.fits
    product_title: Crab field (synthetic)

  - name: oao-1657-light-curve
    product_title: OAO 1657-415 light curve (synthetic)
    product_type: isgri_lc
    src_name: OAO 1657-415
    T1: 2021-02-01T00:00:00
    T2: 2021-02-27T23:59:59
    e1_kev: 28
    e2_kev: 50
    time_bin: 43200
    gallery_image_path: out/lc.png
    html_image_path: out/lc.html
    fits_file_path: out/lc*.fits

  - name: cyg-x-1-spectrum
    product_title: Cyg X-1 spectrum (synthetic)
    product_type: isgri_spectrum
    src_name: Cyg X-1
    insert_new_source: true
    apply_fields_source_resolution: true
    T1: 59242.156853982 # an MJD
    T2: 59243.5
    gallery_image_path: out/spectrum.png
    fits_file_path: out/spectrum.fits
