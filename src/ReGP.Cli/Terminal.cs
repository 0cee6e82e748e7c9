using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;
using Spectre.Console;

namespace ReGP.Cli;

/// <summary>Results go to standard output; notes and progress go to standard error.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error)
{
    public TextWriter Output { get; } = output;

    /// <summary>An enumeration value as the tool spells it.</summary>
    public static string Name<T>(T value)
        where T : struct, Enum => value is Criterion.ExpectedImprovement ? "ei" : JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString());

    /// <summary>A number that reads back exactly.</summary>
    public static string Exact(double value) => double.IsInfinity(value) ? (value > 0 ? "inf" : "-inf") : value.ToString(CultureInfo.InvariantCulture);

    public static string Exact(IEnumerable<double> values) => string.Join(",", values.Select(Exact));

    public static string Exact(Interval interval) => $"{Exact(interval.Lower)}:{Exact(interval.Upper)}";

    public void Note(string message) => error.WriteLine($"regp: {message}");

    public void NoteReplicates(int conflicts)
    {
        if (conflicts > 0)
        {
            Note($"{conflicts} row(s) repeat a point with another value, so the model uses the mean there; if the values are noisy, pass --noise-variance.");
        }
    }

    public void Field(string name, string value) => Output.WriteLine($"{name,-22}{value}");

    public void Json(Action<Utf8JsonWriter> writeFields)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            writeFields(json);
            json.WriteEndObject();
        }

        Output.WriteLine(Encoding.UTF8.GetString(buffer.WrittenSpan));
    }

    /// <summary>
    /// Runs work that reports each finished item, from any thread, and that Ctrl+C asks to stop. A terminal shows a bar;
    /// a log gets a line for each tenth, if that is wanted.
    /// </summary>
    public void Track(string label, int total, bool log, Action<Action, CancellationToken> work)
    {
        using var interrupt = new CancellationTokenSource();
        void Interrupt(object? sender, ConsoleCancelEventArgs key)
        {
            key.Cancel = !interrupt.IsCancellationRequested;
            interrupt.Cancel();
        }

        Console.CancelKeyPress += Interrupt;
        try
        {
            if (error == Console.Error && !Console.IsErrorRedirected)
            {
                AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(error), Interactive = InteractionSupport.Yes })
                    .Progress()
                    .AutoClear(true)
                    .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
                    .Start(context =>
                    {
                        ProgressTask bar = context.AddTask(label, maxValue: total);
                        work(() => bar.Increment(1), interrupt.Token);
                    });
            }
            else
            {
                int finished = 0;
                work(() => LogTenth(label, Interlocked.Increment(ref finished), log ? total : int.MaxValue), interrupt.Token);
            }
        }
        finally
        {
            Console.CancelKeyPress -= Interrupt;
        }
    }

    private void LogTenth(string label, long finished, int total)
    {
        if (10 * finished / total > 10 * (finished - 1) / total)
        {
            lock (error)
            {
                Note($"{label}: {finished} of {total}");
            }
        }
    }
}
