using System.Runtime.CompilerServices;
using LpService.Solver.Numerics.Dense;

namespace LpService.Solver.Expressions.Evaluation;

internal sealed class UnarySource(EntrywiseKernel kernel, Operand a) : BlockSource
{
    public override void Write(int start, Span<double> block, Worker worker)
    {
        var values = a.Read(start, block.Length, worker);
        kernel.Apply(values, values, block);
    }
}

internal sealed class BinarySource(EntrywiseKernel kernel, Operand a, Operand b) : BlockSource
{
    public override void Write(int start, Span<double> block, Worker worker) =>
        kernel.Apply(a.Read(start, block.Length, worker), b.Read(start, block.Length, worker), block);
}

internal sealed class ChoiceSource(Operand condition, Operand whenTrue, Operand whenFalse) : BlockSource
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Write(int start, Span<double> block, Worker worker)
    {
        var conditions = condition.Read(start, block.Length, worker);
        var a = whenTrue.Read(start, block.Length, worker);
        var b = whenFalse.Read(start, block.Length, worker);
        for (var i = 0; i < block.Length; i++)
        {
            // A mask and not a branch, which conditions on data would mispredict.
            var mask = conditions[conditions.Length == 1 ? 0 : i] != 0 ? -1L : 0;
            var first = BitConverter.DoubleToInt64Bits(a[a.Length == 1 ? 0 : i]);
            var second = BitConverter.DoubleToInt64Bits(b[b.Length == 1 ? 0 : i]);
            block[i] = BitConverter.Int64BitsToDouble((first & mask) | (second & ~mask));
        }
    }
}

internal sealed class IotaSource : BlockSource
{
    public override void Write(int start, Span<double> block, Worker worker)
    {
        for (var i = 0; i < block.Length; i++)
        {
            block[i] = start + i;
        }
    }
}
