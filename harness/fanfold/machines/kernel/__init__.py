"""What every machine is built from: numbers, words, exact values and faults.

A port sees little of it: `m.single`, `m.double`, the library functions, and the operators of the
numbers that those give. That much is public, and keeps working in every release.

The other methods without an underscore are the inner interface. The rest of the harness may call
them, and a machine or a study may override them. A port must not, and they may change.

    Number   convert                 anything that `m.single` takes, through one of these:
             from_decimal, from_field, from_fraction, from_int, from_number
             from_mpf, to_mpf        exact values, which carry a number to another machine
             mixed, widen            an operand of another type
             holds, is_positive      comparison
    Machine  Quad                    the type of REAL*16, which never meets another unconverted
             evaluate                any library function or real power, through these:
             outside_domain, true_value
             complex_function, rare_function
             integer_power, complex_formulas, fix, divide_integer_by_zero
             to_words, from_words    a number's bits in storage
             digits, leading_place, field_digits, rounded, style     output
    faults   flag, Stop, tally, listening

A name with an underscore belongs to its class and its subclasses.
"""
