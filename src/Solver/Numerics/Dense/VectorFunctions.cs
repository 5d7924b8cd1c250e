using System.Numerics;
using System.Runtime.CompilerServices;

namespace LpService.Solver.Numerics.Dense;

/// <summary>A function of two numbers, and of two machine vectors. A function of one number ignores b.</summary>
internal interface IVectorFunction
{
    static abstract double Of(double a, double b);

    static abstract Vector<double> Of(Vector<double> a, Vector<double> b);
}

/// <summary>The functions that have an accurate vector form. A comparison gives 1 or 0, and Max and Min pass NaN on.</summary>
internal static class VectorFunctions
{
    public readonly struct Add : IVectorFunction
    {
        public static double Of(double a, double b) => a + b;

        public static Vector<double> Of(Vector<double> a, Vector<double> b) => a + b;
    }

    public readonly struct Subtract : IVectorFunction
    {
        public static double Of(double a, double b) => a - b;

        public static Vector<double> Of(Vector<double> a, Vector<double> b) => a - b;
    }

    public readonly struct Multiply : IVectorFunction
    {
        public static double Of(double a, double b) => a * b;

        public static Vector<double> Of(Vector<double> a, Vector<double> b) => a * b;
    }

    public readonly struct Divide : IVectorFunction
    {
        public static double Of(double a, double b) => a / b;

        public static Vector<double> Of(Vector<double> a, Vector<double> b) => a / b;
    }

    /// <summary>The product, but 0 if either factor is.</summary>
    public readonly struct Scale : IVectorFunction
    {
        public static double Of(double a, double b) => a == 0 || b == 0 ? 0 : a * b;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Of(Vector<double> a, Vector<double> b) =>
            Vector.AndNot(a * b, Vector.Equals<double>(a, default) | Vector.Equals<double>(b, default));
    }

    public readonly struct Max : IVectorFunction
    {
        public static double Of(double a, double b) => Math.Max(a, b);

        public static Vector<double> Of(Vector<double> a, Vector<double> b) => Vector.Max(a, b);
    }

    public readonly struct Min : IVectorFunction
    {
        public static double Of(double a, double b) => Math.Min(a, b);

        public static Vector<double> Of(Vector<double> a, Vector<double> b) => Vector.Min(a, b);
    }

    public readonly struct Less : IVectorFunction
    {
        public static double Of(double a, double b) => a < b ? 1 : 0;

        public static Vector<double> Of(Vector<double> a, Vector<double> b) => Vector.LessThan<double>(a, b) & Vector<double>.One;
    }

    public readonly struct LessOrEqual : IVectorFunction
    {
        public static double Of(double a, double b) => a <= b ? 1 : 0;

        public static Vector<double> Of(Vector<double> a, Vector<double> b) => Vector.LessThanOrEqual<double>(a, b) & Vector<double>.One;
    }

    public readonly struct Equal : IVectorFunction
    {
        public static double Of(double a, double b) => a == b ? 1 : 0;

        public static Vector<double> Of(Vector<double> a, Vector<double> b) => Vector.Equals<double>(a, b) & Vector<double>.One;
    }

    public readonly struct Negate : IVectorFunction
    {
        public static double Of(double a, double b) => -a;

        public static Vector<double> Of(Vector<double> a, Vector<double> b) => -a;
    }

    public readonly struct Abs : IVectorFunction
    {
        public static double Of(double a, double b) => Math.Abs(a);

        public static Vector<double> Of(Vector<double> a, Vector<double> b) => Vector.Abs(a);
    }

    public readonly struct Square : IVectorFunction
    {
        public static double Of(double a, double b) => a * a;

        public static Vector<double> Of(Vector<double> a, Vector<double> b) => a * a;
    }

    public readonly struct Sqrt : IVectorFunction
    {
        public static double Of(double a, double b) => Math.Sqrt(a);

        public static Vector<double> Of(Vector<double> a, Vector<double> b) => Vector.SquareRoot(a);
    }

    public readonly struct Exp : IVectorFunction
    {
        public static double Of(double a, double b) => Math.Exp(a);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Vector<double> Of(Vector<double> a, Vector<double> b) => VectorExponential.Of(a);
    }

    public readonly struct Log : IVectorFunction
    {
        public static double Of(double a, double b) => Math.Log(a);

        public static Vector<double> Of(Vector<double> a, Vector<double> b) => Vector.Log(a);
    }
}
