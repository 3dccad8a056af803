/** For each plotting library, advice on how to produce HTML that works on the gallery. */
export const PLOT_ADVICE = {
  bokeh:
    'End the cell with: from bokeh.embed import file_html; from bokeh.resources import CDN; ' +
    'from IPython.display import HTML; HTML(file_html(p, CDN))',
  plotly:
    'End the cell with: from IPython.display import HTML; HTML(fig.to_html(include_plotlyjs="cdn", full_html=False))',
  holoviews: 'Write it with hv.save(plot, "plot.html"), and name that file in html_image_path.',
  other: 'Save the plot as a standalone HTML page, and name that file in html_image_path.'
}
