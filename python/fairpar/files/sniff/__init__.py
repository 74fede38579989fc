"""Makes a plan for a sheet, from what the caller states and what the sheet shows."""
