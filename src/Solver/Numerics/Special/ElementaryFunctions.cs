namespace LpService.Solver.Numerics.Special;

/// <summary>Functions that .NET lacks, or computes in a way that cancels near 0.</summary>
internal static class ElementaryFunctions
{
    /// <summary>log(1 + a). The quotient undoes the rounding of the sum.</summary>
    public static double LogOnePlus(double a)
    {
        var sum = 1 + a;
        return sum == 1 || double.IsPositiveInfinity(a) ? a : Math.Log(sum) * (a / (sum - 1));
    }

    /// <summary>exp(a) − 1. The quotient undoes the rounding of the exponential.</summary>
    public static double ExpMinusOne(double a)
    {
        var power = Math.Exp(a);
        return power == 1 ? a : Math.Abs(a) < 1 ? (power - 1) * (a / Math.Log(power)) : power - 1;
    }

    /// <summary>log(exp(a) + exp(b)). Equal arguments are apart because ∞ − ∞ is NaN.</summary>
    public static double LogAddExp(double a, double b) =>
        a == b ? a + Math.Log(2) : Math.Max(a, b) + LogOnePlus(Math.Exp(-Math.Abs(a - b)));

    /// <summary>aᵇ. The commonest whole powers are products, which are several times quicker.</summary>
    public static double Power(double a, double b) => b switch
    {
        1 => a,
        2 => a * a,
        3 => a * a * a,
        4 => a * a * (a * a),
        -1 => 1 / a,
        _ => Math.Pow(a, b),
    };

    /// <summary>Python's a % b, which has the sign of b.</summary>
    public static double Remainder(double a, double b)
    {
        var remainder = a % b;
        return remainder == 0 ? Math.CopySign(0, b) : (remainder < 0) == (b < 0) ? remainder : remainder + b;
    }

    /// <summary>Python's a // b. It agrees with the remainder, which floor(a / b) does not: 1 // 0.1 is 9.</summary>
    public static double FloorDivide(double a, double b)
    {
        if (b == 0)
        {
            return a / b;
        }

        var remainder = a % b;
        var truncated = Math.Round((a - remainder) / b);
        return remainder != 0 && (remainder < 0) != (b < 0) ? truncated - 1 : truncated;
    }
}
