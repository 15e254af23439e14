"""An OpenStreetMap extract, turned into road distances, shapes, addresses and a drawing."""
