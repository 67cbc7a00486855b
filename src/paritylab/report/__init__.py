"""What joins the studies: their drawn figures, their claims and the page."""
