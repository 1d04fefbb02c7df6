"""What each key of a material record means."""

from ignition.measurement.materials.record import KineticsTable, MaterialTable, UncertaintyTable

MEANINGS = {
    MaterialTable: {
        "base": "A bundled material's name, or another record's file, to start from. Other keys replace its values.",
        "name": "What the answer calls the material. A record's default is its file's name.",
        "description": "What the material is, in a line.",
        "source": "Where the values come from. The report cites it.",
        "caveats": "A list of sentences that the report prints.",
        "doubts": "The warnings that undid the fit which wrote the record. No pass stands on a record that has any.",
        "density": "ρ, the density in bulk.",
        "activation_energy": "E, in the rate A exp(−E/RT).",
        "frequency_factor": "A, in that rate.",
        "reaction_heat": "Q, the heat that the whole reaction gives.",
        "conductivity": "k, the thermal conductivity.",
        "specific_heat": "c, the specific heat. A bridgewire, a transient and `ignition sadt` need it.",
        "lumped_factor": "QρA/k, as oven tests give it, in place of `frequency_factor`.",
        "reaction_order": "n, in the rate law (1 − α)ⁿ, where α is the share that has reacted.",
        "autocatalytic_start": "z, in the rate law (1 − α)ⁿ (z + αᵐ). Leave it out for no autocatalysis.",
        "autocatalytic_order": "m, in that law and in the two-rate law. There n and m are 1 unless given.",
        "autocatalytic_activation_energy": "E₂ of the two-rate law, which takes the place of z.",
        "autocatalytic_frequency_factor": "A₂ of the two-rate law.",
        "initial_conversion": "The share already reacted when a transient or `sadt` begins. It needs a rate law.",
        "coolest_seen": "The lowest temperature at which a fitted reaction was seen. An answer far below says so.",
        "kinetics": "A measured table of the rate, in place of E, A and the rate law.",
        "uncertainty": "The errors of the constants.",
    },
    UncertaintyTable: {
        "activation_energy": "The standard deviation of E.",
        "log_frequency_factor": "The standard deviation of ln A.",
        "log_lumped_factor": "The standard deviation of ln(QρA/k), in place of that of ln A.",
        "correlation": "Between the error of E and that of the log. It is required if both are given.",
        "conductivity": "The standard deviation of k, as a share of k.",
        "density": "The standard deviation of ρ, as a share of ρ.",
        "reaction_heat": "The standard deviation of Q, as a share of Q.",
        "degrees_of_freedom": "Of the fit that gave the errors of E and of the log. The fewer, the wider the limits.",
    },
    KineticsTable: {
        "rows": "A list of rows, each with the share reacted α, E in J/mol, and ln(A f) with A in 1/s.",
        "coolest": "The lowest temperature at which the reaction was seen.",
    },
}
