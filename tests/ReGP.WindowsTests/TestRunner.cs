using System.Reflection;
using System.Xml.Linq;
using ReGP.Tests.Core;
using ReGP.Tests.Runs;
using ReGP.Tests.Tool;
using Xunit.Abstractions;
using Xunit.Sdk;

namespace ReGP.WindowsTests;

/// <summary>Runs xUnit on the tests of this project, and on those of ReGP.Tests that Windows could fail.</summary>
internal sealed class TestRunner : Xunit.LongLivedMarshalByRefObject, IMessageSink, ITestFrameworkDiscoveryOptions, ITestFrameworkExecutionOptions
{
    /// <summary>Their cases that need Linux, MKL or OSQP skip themselves, and are not counted.</summary>
    private static readonly Type[] Shared =
    [
        typeof(OracleModelTests), typeof(ScalarTests), typeof(PersistenceTests), typeof(CommandTests), typeof(CsvTests), typeof(OutputTests), typeof(WorkbookTests), typeof(PictureTests),
    ];

    /// <summary>The tests with these in their name damage bytes in memory, which takes long and is the same on every system.</summary>
    private static readonly string[] LeftOut = ["Mutated", "AnyTruncation"];

    private readonly List<ITestCase> _cases = [];
    private TaskCompletionSource _finished = new();
    private int _passed, _failed;

    /// <param name="report">Gets the totals, as JUnit has them.</param>
    /// <param name="names">If there are any, only the tests that have one of them in their name are run.</param>
    public static int Run(string report, string[] names)
    {
        var runner = new TestRunner();
        runner.Run(typeof(TestRunner).Assembly.GetExportedTypes().Where(type => !type.IsAbstract).ToArray(), names);
        runner.Run(Shared, names);
        new XElement("testsuite", new XAttribute("name", "windows"), new XAttribute("tests", runner._passed + runner._failed), new XAttribute("failures", runner._failed)).Save(report);
        return runner._failed == 0 && runner._passed > 0 ? 0 : 1;
    }

    public bool OnMessage(IMessageSinkMessage message)
    {
        lock (_cases)
        {
            switch (message)
            {
                case ITestCaseDiscoveryMessage found:
                    _cases.Add(found.TestCase);
                    break;
                case ITestPassed passed:
                    _passed++;
                    Console.WriteLine($"Passed in {passed.ExecutionTime:F1} s: {passed.Test.DisplayName}");
                    break;
                case IFailureInformation failure:
                    _failed++;
                    Console.Error.WriteLine($"Failed: {(message as ITestMessage)?.Test.DisplayName}\n{string.Join("\n", [.. failure.Messages, .. failure.StackTraces])}");
                    break;
                case IDiscoveryCompleteMessage or ITestAssemblyFinished:
                    _finished.SetResult();
                    break;
            }
        }

        return true;
    }

    /// <summary>Every option keeps its default.</summary>
    public TValue? GetValue<TValue>(string name) => default;

    public void SetValue<TValue>(string name, TValue value) => throw new NotSupportedException();

    private void Run(Type[] classes, string[] names)
    {
        Assembly assembly = classes[0].Assembly;
        using var framework = new XunitTestFramework(this);
        ITestFrameworkDiscoverer discoverer = framework.GetDiscoverer(Reflector.Wrap(assembly));
        _cases.Clear();
        foreach (Type type in classes)
        {
            Await(() => discoverer.Find(type.FullName, includeSourceInformation: false, this, this));
        }

        bool IsWanted(string name) => names.Length == 0 ? !LeftOut.Any(name.Contains) : names.Any(name.Contains);
        ITestCase[] chosen = [.. _cases.Where(test => IsWanted(test.DisplayName))];
        Await(() => framework.GetExecutor(assembly.GetName()).RunTests(chosen, this, this));
    }

    private void Await(Action start)
    {
        _finished = new();
        start();
        _finished.Task.Wait();
    }
}
