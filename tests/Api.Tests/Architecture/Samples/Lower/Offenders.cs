using LpService.Api.Tests.Architecture.Samples.Upper;

namespace LpService.Api.Tests.Architecture.Samples.Lower;

internal interface IInSignature
{
    High Make();
}

internal static class InBody
{
    public static int Run() => High.Value();
}

internal static class InTypeArgument
{
    public static object Run() => new List<High>();
}

internal static class InLambda
{
    public static Func<int> Run(int shift) => () => High.Value() + shift;
}

internal static class InLocalFunction
{
    public static int Run()
    {
        return Local();

        static int Local() => High.Value();
    }
}

internal static class InIterator
{
    public static IEnumerable<int> Run()
    {
        yield return High.Value();
    }
}

internal static class InAsyncLambda
{
    public static Func<Task<int>> Run() => async () => await Task.FromResult(High.Value());
}

internal static class InAsyncIterator
{
    public static async IAsyncEnumerable<int> RunAsync()
    {
        yield return await Task.FromResult(High.Value());
    }
}

internal static class InNestedType
{
    public static class Inner
    {
        public static int Run() => High.Value();
    }
}
