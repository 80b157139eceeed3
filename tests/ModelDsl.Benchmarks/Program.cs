using System.CommandLine;
using System.Globalization;
using ModelDsl;
using ModelDsl.Benchmarks.Commands;
using ModelDsl.Benchmarks.Measuring;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var root = new RootCommand("Measures generated models. Build with -c Release, and keep the machine otherwise idle.")
{
    new SpeedCommand(),
};

try
{
    return root.Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception fault) when (fault is BenchmarkException or SimulationException)
{
    Console.Error.WriteLine(fault.Message);
    return 1;
}
