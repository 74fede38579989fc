"""The methods that divide the items, and the payments that end envy."""
