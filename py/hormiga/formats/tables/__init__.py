"""Sheets and workbooks as columns of cells, whatever they describe."""
