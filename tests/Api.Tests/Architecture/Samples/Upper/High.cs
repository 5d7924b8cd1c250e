namespace LpService.Api.Tests.Architecture.Samples.Upper;

internal sealed class High
{
    public static int Value() => 1;
}
