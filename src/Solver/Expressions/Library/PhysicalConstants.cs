using LpService.Solver.Expressions.Arrays;

namespace LpService.Solver.Expressions.Library;

/// <summary>
/// The values of scipy.constants that are fixed by definition, in SI units. Each is its nearest double, as pi is, and those that
/// follow from others are formulas. Measured ones, such as G, are left out, since they differ between versions of SciPy.
/// </summary>
internal static class PhysicalConstants
{
    private const double Planck = 6.62607015e-34, Boltzmann = 1.380649e-23, Avogadro = 6.02214076e23;

    public static NdArray? Find(GraphBuilder graph, string name)
    {
        return name switch
        {
            "pi" => Real(Math.PI),
            "c" or "speed_of_light" => Real(299_792_458),
            "h" or "Planck" => Real(Planck),
            "hbar" => Real(Planck) / (Real(Math.PI) * 2),
            "k" or "Boltzmann" => Real(Boltzmann),
            "N_A" or "Avogadro" => Real(Avogadro),
            "R" or "gas_constant" => Real(Avogadro) * Real(Boltzmann),
            "e" or "elementary_charge" or "eV" or "electron_volt" => Real(1.602176634e-19),
            "g" => Real(9.80665),
            "atm" or "atmosphere" => Real(101_325),
            "bar" => Real(100_000),
            "zero_Celsius" => Real(273.15),
            "calorie" => Real(4.184),
            _ => null,
        };

        NdArray Real(double value) => graph.Scalar(value, Kind.Real);
    }
}
