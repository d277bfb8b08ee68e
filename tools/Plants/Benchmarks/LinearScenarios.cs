namespace Dwell.Plants.Benchmarks;

/// <summary>The runs of the effusion source, the crystal grower and the general plant.</summary>
internal static class LinearScenarios
{
    public const string Names = "effusion effusion-armax-old effusion-armax-compound effusion-armax-recent deposition crystal generic";

    private const string SecondOrder = "law imc model.type armax armax.a1 -1.9705 armax.a2 0.97059 armax.b1 0.0013123 armax.nk ";
    private const string FourthOrder = "law imc model.type armax armax.a1 -1.9482 armax.a2 0.79386 armax.a3 0.28465 armax.a4 -0.13019"
        + " armax.b1 0.00093174 armax.nk 10";

    public static Scenario? Find(string name) => name switch
    {
        "effusion" => Effusion(name, "Effusion source")
            .Offer(new Variant("imc", ""))
            .Offer(new Variant("imc-slow", "imc.lambda 74.64"))
            .Offer(new Variant("pid-tuned", "law pid pid.kp 2.7 pid.ti 158.2 pid.td 35.2 pid.b 0.503")),
        "effusion-armax-old" => Effusion(name, "Effusion source, ARMAX 2,1,6,2")
            .Offer(new Variant("imc", SecondOrder + "2 imc.lambda 10"))
            .Offer(new Variant("imc-slow", SecondOrder + "2 imc.lambda 50")),
        "effusion-armax-compound" => Effusion(name, "Effusion source, ARMAX 2,1,6,2+8")
            .Offer(new Variant("imc", SecondOrder + "10 imc.lambda 10"))
            .Offer(new Variant("imc-slow", SecondOrder + "10 imc.lambda 50")),
        "effusion-armax-recent" => Effusion(name, "Effusion source, ARMAX 4,1,1,10")
            .Offer(new Variant("imc", FourthOrder + " imc.lambda 22"))
            .Offer(new Variant("imc-slow", FourthOrder + " imc.lambda 100"))
            .Offer(new Variant("imc-old", SecondOrder + "2 imc.lambda 10"))
            .Offer(new Variant("imc-old-slow", SecondOrder + "2 imc.lambda 50")),
        "deposition" => Deposition(),
        "crystal" => Crystal(),
        "generic" => Generic(),
        _ => null,
    };

    private static Scenario Effusion(string plant, string title) =>
        new(plant, "effusion", 3000) { Title = title + ", +20 K from 50 % power", Start = "sp 1320 mode auto", Band = 0.4, LoadPercent = -5 };

    /// <summary>Loop 2 holds the film's thickness by moving the setpoint of loop 1, which holds the source's temperature.</summary>
    private static Scenario Deposition() =>
        new Scenario("deposition", "effusion", 8000)
        {
            Title = "Film thickness over source temperature: +50 nm, then 10 % less flux",
            Settings = "cascade.from 2 cascade.low 1250 cascade.high 1350 loop2.mode off loop2.period 10 loop2.sp 500 loop2.alarm.deviation 100"
                + " loop2.model.gain 7.9 loop2.model.tau1 50 loop2.model.tau2 35 loop2.model.delay 360",
            Start = "mode auto loop2.sp 550 loop2.mode auto",
            ScoredLoop = 2,
            Band = 2.5,
            ScoreSeconds = 4000,
        }
        .At(4000, "yield", 0.9)
        .Offer(new Variant("imc", "loop2.law imc loop2.imc.lambda 80"))
        .Offer(new Variant("mpc", "law mpc loop2.law mpc"))
        .Offer(new Variant("pid", "law pid loop2.law pid loop2.pid.kp 0.012 loop2.pid.ti 70"));

    private static Scenario Crystal() =>
        new Scenario("crystal", "crystal", 300 * 60)
        {
            Title = "Crystal grower, a step of 1 mm",
            Start = "sp 201 mode auto",
            Band = 0.02,
            IaeInMinutes = true,
            LoadPercent = -0.05,
            LoadSeconds = 80 * 60,
        }
        .Offer(new Variant("smith", ""))
        .Offer(new Variant("pd", "law pid pid.kp 2.7 pid.ti 0 pid.td 133.33333 pid.filter 0.045 pid.c 1"))
        .Offer(new Variant("pid-two-point", "law pid pid.kp 2.0746 pid.ti 6131823 pid.td 123.73952 pid.filter 0.048489 pid.c 1"));

    private static Scenario Generic() =>
        new Scenario("generic", "generic", 1500)
        {
            Title = "A heated vessel, +10 K",
            Settings = "sp 100 model.gain 2 model.tau1 120 model.tau2 15 model.delay 10 pid.kp 3.5625 pid.ti 95 pid.td 12.6 pid.b 0.6",
            Start = "sp 110 mode auto",
            Band = 0.2,
            LoadPercent = -5,
        }
        .Offer(new Variant("pid", ""));
}
