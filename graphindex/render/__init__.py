"""Pictures and pages: SVG drawings, notebook displays and the HTML report."""
