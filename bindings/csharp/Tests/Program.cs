using System.Reflection;

// Runs each public method of each class named *Tests, in an empty folder. An argument keeps those that contain it.
var tests = Assembly.GetExecutingAssembly().GetTypes()
    .Where(type => type.Name.EndsWith("Tests", StringComparison.Ordinal))
    .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
    .Select(method => (Name: $"{method.DeclaringType!.Name}.{method.Name}", Method: method))
    .Where(test => args.Length == 0 || test.Name.Contains(args[0], StringComparison.Ordinal))
    .ToList();
DirectoryInfo home = Directory.CreateTempSubdirectory();
int failures = 0;
foreach ((string name, MethodInfo method) in tests)
{
    Directory.SetCurrentDirectory(home.CreateSubdirectory(name).FullName);
    try
    {
        // The time-out only turns a hang into a failure.
        await Task.Run(() => method.Invoke(null, BindingFlags.DoNotWrapExceptions, null, null, null) as Task ?? Task.CompletedTask)
            .WaitAsync(TimeSpan.FromMinutes(3));
    }
    catch (Exception exception)
    {
        Console.WriteLine($"FAILED {name}: {exception}");
        failures++;
    }
}
Directory.SetCurrentDirectory(AppContext.BaseDirectory);
home.Delete(recursive: true);
int samples = tests.Count(test => test.Name.StartsWith("Sample", StringComparison.Ordinal));
Console.WriteLine($"{tests.Count - failures} of {tests.Count} tests passed, with {samples} samples of the manual");
return failures == 0 && (args.Length == 0 ? samples : tests.Count) > 0 ? 0 : 1;
