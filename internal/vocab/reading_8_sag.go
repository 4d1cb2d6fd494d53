package vocab

// PackResistance is how far the pack's voltage gives way to its current within a second.
var PackResistance = derived(number("pack.resistance", "pack resistance", "ohm", 0, 0))
