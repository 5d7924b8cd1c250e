using System.Globalization;
using LpService.Api.Jobs.State;
using Serilog.Events;
using Serilog.Formatting;

namespace LpService.Api.Hosting;

/// <summary>
/// One line for each event: time, level, job, message. Control characters are escaped and an exception's lines are indented,
/// so text from a user or a callback can neither forge a line nor drive a terminal.
/// </summary>
internal sealed class LogLineFormatter : ITextFormatter
{
    private static readonly string[] Levels = ["VRB", "DBG", "INF", "WRN", "ERR", "FTL"];

    public void Format(LogEvent logEvent, TextWriter output)
    {
        output.Write(logEvent.Timestamp.UtcDateTime.ToString("yyyy-MM-dd'T'HH:mm:ss.fff'Z' ", CultureInfo.InvariantCulture));
        output.Write(Levels[(int)logEvent.Level]);
        output.Write(logEvent.Properties.TryGetValue(JobLog.IdProperty, out var id) ? $" [{id}] " : " ");
        WriteLine(logEvent.RenderMessage(CultureInfo.InvariantCulture), output);
        foreach (var line in logEvent.Exception?.ToString().Split(Environment.NewLine) ?? [])
        {
            output.Write("    ");
            WriteLine(line, output);
        }
    }

    private static void WriteLine(string text, TextWriter output)
    {
        foreach (var character in text)
        {
            if (char.GetUnicodeCategory(character)
                is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator)
            {
                output.Write($"\\u{(int)character:x4}");
            }
            else
            {
                output.Write(character);
            }
        }

        output.WriteLine();
    }
}
