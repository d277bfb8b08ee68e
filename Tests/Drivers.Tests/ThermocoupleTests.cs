using System.Globalization;
using System.Text;
using Dwell.Drivers.Temperature;
using Dwell.Tests;
using static Dwell.Drivers.Temperature.ThermocoupleType;

namespace Dwell.Drivers.Tests;

public class ThermocoupleTests
{
    public static TheoryData<ThermocoupleType, int, int> InverseRanges => new()
    {
        { B, 250, 1820 }, { E, -200, 1000 }, { J, -210, 1200 }, { K, -200, 1372 },
        { N, -200, 1300 }, { R, -50, 1768 }, { S, -50, 1768 }, { T, -200, 400 },
    };

    // From NIST's tables, at least one in each piece of each polynomial.
    [Theory]
    [InlineData(B, 300, 0.431), InlineData(B, 1000, 4.834), InlineData(B, 1800, 13.591)]
    [InlineData(E, -100, -5.237), InlineData(E, 500, 37.005)]
    [InlineData(J, -100, -4.633), InlineData(J, 400, 21.848), InlineData(J, 1000, 57.953)]
    [InlineData(K, -100, -3.554), InlineData(K, 100, 4.096), InlineData(K, 1200, 48.838)]
    [InlineData(N, -100, -2.407), InlineData(N, 300, 9.341), InlineData(N, 1000, 36.256)]
    [InlineData(R, 100, 0.647), InlineData(R, 800, 7.950), InlineData(R, 1400, 16.040), InlineData(R, 1700, 20.222)]
    [InlineData(S, 100, 0.646), InlineData(S, 800, 7.345), InlineData(S, 1400, 14.373), InlineData(S, 1700, 17.947)]
    [InlineData(T, -100, -3.379), InlineData(T, 200, 9.288)]
    public void Spot_values_match_the_tables_both_ways(ThermocoupleType type, double celsius, double millivolts)
    {
        var thermocouple = Thermocouple.Of(type);

        Assert.Equal(millivolts, thermocouple.Millivolts(celsius), 0.00051);
        Assert.InRange(celsius, thermocouple.Celsius(millivolts - 0.0005) - 0.06, thermocouple.Celsius(millivolts + 0.0005) + 0.06);
    }

    [Theory]
    [MemberData(nameof(InverseRanges))]
    public void Every_point_of_the_NIST_table_is_met_to_its_last_digit(ThermocoupleType type, int lowest, int highest)
    {
        var thermocouple = Thermocouple.Of(type);
        Dictionary<int, double> table = NistTable(type);

        Assert.All(Enumerable.Range(lowest, highest - lowest + 1), celsius => Assert.Contains(celsius, table));
        Assert.All(table, point => Assert.Equal(point.Value, thermocouple.Millivolts(point.Key), 0.00051));
    }

    [Theory]
    [MemberData(nameof(InverseRanges))]
    public void Compensated_readings_are_within_a_tenth_of_a_degree_over_the_whole_range(ThermocoupleType type, int lowest, int highest)
    {
        var thermocouple = Thermocouple.Of(type);
        var voltmeter = new FakeSensor();
        double worst = 0;
        foreach (float cold in new[] { 0, 25, 70 })
        {
            var sensor = new BareThermocouple(voltmeter, type, new FixedValue(cold));
            for (double celsius = lowest; celsius <= highest; celsius += 0.25)
            {
                voltmeter.Next = (float)((thermocouple.Millivolts(celsius) - thermocouple.Millivolts(cold)) / 1000);
                Assert.Equal(SensorFault.None, sensor.Read(0));
                worst = Math.Max(worst, Math.Abs(sensor.Value - celsius));
            }
        }

        TestContext.Current.TestOutputHelper!.WriteLine($"{type}: {worst:F3} °C");
        Assert.InRange(worst, 0, 0.06);
    }

    [Theory]
    [InlineData(0.060f, SensorFault.None, SensorFault.None, SensorFault.OverRange)]
    [InlineData(-0.008f, SensorFault.None, SensorFault.None, SensorFault.UnderRange)]
    [InlineData(0.256f, SensorFault.OverRange, SensorFault.None, SensorFault.OpenCircuit)]
    [InlineData(0.010f, SensorFault.None, SensorFault.BusHigh, SensorFault.Compensation)]
    public void A_bare_thermocouple_names_what_is_wrong(float volts, SensorFault voltmeter, SensorFault coldJunction, SensorFault expected)
    {
        var sensor = new BareThermocouple(new FakeSensor(volts) { Fault = voltmeter }, K, new FakeSensor(25) { Fault = coldJunction });

        Assert.Equal(expected, sensor.Read(0));
    }

    // A row is a temperature and the voltages at ten steps from it, downward under a heading that counts 0 -1 -2.
    private static Dictionary<int, double> NistTable(ThermocoupleType type)
    {
        var table = new Dictionary<int, double>();
        int direction = 1;
        string path = Repository.PublicData($"its90/type_{type.ToString().ToLowerInvariant()}.tab");
        foreach (string line in File.ReadLines(path, Encoding.Latin1).TakeWhile(line => !line.StartsWith('*')))
        {
            string[] cells = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (cells is ["°C", _, string second, ..])
            {
                direction = second == "-1" ? -1 : 1;
            }
            else if (cells.Length > 1 && int.TryParse(cells[0], CultureInfo.InvariantCulture, out int celsius))
            {
                for (int i = 1; i < cells.Length; i++)
                {
                    table[celsius + direction * (i - 1)] = double.Parse(cells[i], CultureInfo.InvariantCulture);
                }
            }
        }

        return table;
    }
}
