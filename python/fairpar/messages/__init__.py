"""All that fairpar says. A message is a code with fields, and its wording is in a catalogue."""
