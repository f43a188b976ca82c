"""Made-up files in the shapes that agencies and loggers publish. Each holds the values 1.5, 2.5, 3.5..."""

import pandas as pd
import pytest

COUNT = 40
MONTHS = "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC"
SEASONS = "DJF JFM FMA MAM AMJ MJJ JJA JAS ASO SON OND NDJ"
MESES = "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro"

# The step, what stands above the data, a row, what stands below, and the choice of series.
# A row has the time t, the next time u, the value v (c with a decimal comma), and the row's number n.
DOWN = {
    "station with metadata": (
        "h",
        "Nome: SERRA\nCodigo Estacao: A001\nLatitude: -15.78\nData Inicial: 2001-01-01\n\n"
        "Data Medicao;Hora Medicao;CHUVA (mm);VENTO, VELOCIDADE(m/s);",
        "{t:%Y-%m-%d;%H%M};null;{c};",
        "",
        {},
    ),
    "station table in quotes": (
        "h",
        '"Data";"Hora (UTC)";"Temp. Ins. (C)";"Vento"',
        '"{t:%d/%m/%Y}";"{t:%H%M}";"2{n},1";"{c}"',
        "",
        {"column": "Vento"},
    ),
    "station with a legend": (
        "D",
        "-----------\nEstação : SERRA (OMM: 83000)\nLatitude (graus) : -15.78\n-----------\n"
        "Estacao;Data;Hora;Precipitacao;",
        "83000;{t:%d/%m/%Y};1200;{v};",
        "</pre>",
        {},
    ),
    "load by subsystem": (
        "h",
        "id_subsistema;nom_subsistema;din_instante;val_carga",
        "N;Norte;{t};9{n}.12500000\nS;Sul;{t};{v}0000000",
        "",
        {"where": {"id_subsistema": "S"}},
    ),
    "central bank": ("MS", "Data;433 - Índice - Var. % mensal", "{t:%m/%Y};{c}", "Fonte;IBGE", {}),
    "statistics office": (
        "MS",
        '"Tabela 17 - Índice, 3 meses"\n"Variável - Índice (%)"\n"Mês";"Brasil"',
        '"{mes} {t:%Y}";"{c}"',
        '"Fonte: IBGE"\n\n"Notas"\n"1 - Ajustado"\n\n"Símbolo";"Significado"\n"-";"Zero"\n"0";"Arredondado"',
        {},
    ),
    "years with a legend": ("YS", "Ano;Brasil", "{t:%Y};{c}", "Fonte: IBGE\n-;Zero\n0;Arredondado", {}),
    "running seasons": (
        "MS",
        " SEAS  YR   TOTAL   ANOM",
        "  {season} {t:%Y}  2{n}.72  {v}",
        "",
        {"column": "ANOM"},
    ),
    "weekly with two header rows": (
        "W-MON",
        " Weekly data starts 1Jan2001\n\n                Nino1+2\n Week          SST SSTA",
        " {t:%d%b%Y}     {v}-0.{n}",
        "",
        {"column": "SST"},
    ),
    "buoy": (
        "10min",
        "#YY  MM DD hh mm WDIR WSPD  WVHT\n#yr  mo dy hr mn degT m/s      m",
        "{t:%Y %m %d %H %M} 1{n:02} {v:4} 99.00",
        "",
        {"column": "WSPD"},
    ),
    "reanalysis point": (
        "D",
        "-BEGIN HEADER-\nDates (month/day/year): 01/01/2001 through 02/09/2001\n"
        "Location: Latitude  -9.38   Longitude -40.5\nWS10M     Wind Speed at 10 Meters (m/s)\n"
        "-END HEADER-\nYEAR,DOY,WS10M",
        "{t:%Y,%j},{v}",
        "",
        {},
    ),
    "decimal year beside the month": ("MS", "", "{t:%Y;%m};{year:.3f};{v:6}; -1.0;   -1;1", "", {}),
    "single letters": ("D", "Year M D Index", "{t.year} {t.month:2} {t.day:2} {v:6}", "", {}),
    "gauge": (
        "D",
        "# Data for 1 site\n#\nagency_cd\tsite_no\tdatetime\t01_00060\t01_00060_cd\n5s\t15s\t20d\t14n\t10s",
        "USGS\t0123\t{t:%Y-%m-%d}\t{v}\tA",
        "",
        {},
    ),
    "station with flags and remarks": (
        "MS",
        "Hill\nLocation 5078E 1767N, Lat 51.479 Lon -0.449, 25m amsl\nEstimated data is marked with a *.\n"
        "   yyyy  mm   tmax     sun\n              degC   hours",
        "   {t.year}  {t.month:2}   1{n:02}*   {v:5}#{remark}",
        "Site closed",
        {"column": "sun"},
    ),
    "hours 1 to 24": (
        "h",
        "BRON: INSTITUUT\nFH = Wind (in 0.1 m/s)\n\n# STN,YYYYMMDD,   HH,   DD,   FH\n",
        "  260,{before:%Y%m%d},{hour:5},  2{n:02},{v:5}",
        "",
        {"column": "FH"},
    ),
    "packed hours and an end mark": (
        "h",
        "STATIONS_ID;MESS_DATUM;QN_9;TT_TU;eor",
        "        44;{t:%Y%m%d%H};    3;{v:6};eor",
        "",
        {},
    ),
    "months from and to": (
        "MS",
        "STATIONS_ID;MESS_DATUM_BEGINN;MESS_DATUM_ENDE;MO_TT;eor",
        "44;{t:%Y%m%d};{t:%Y%m}{t.days_in_month};{v};eor",
        "",
        {"column": "MO_TT"},
    ),
    "product and station first": (
        "D",
        "Product code,Station number,Year,Month,Day,Rainfall (mm),Period over which it fell (days),Quality",
        "IDC9,066062,{t:%Y,%m,%d},{v},1,Y",
        "",
        {},
    ),
    "statistical exchange format": (
        "MS",
        "DATAFLOW,LAST UPDATE,freq,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG",
        "E:X(1.0),17/01/24 11:00:00,M,PT,{t:%Y-%m},{v},\nE:X(1.0),17/01/24 11:00:00,M,ES,{t:%Y-%m},7.{n},p",
        "",
        {"where": {"geo": "PT"}},
    ),
    "month 13 is the year": (
        "MS",
        "MSN,YYYYMM,Value,Column_Order,Unit",
        "COAL,{t:%Y%m},{v},1,Tons{thirteenth}",
        "",
        {},
    ),
    "intervals": (
        "15min",
        '"Time (CET/CEST)","Forecast [MW]","Actual [MW]"',
        '"{t:%d.%m.%Y %H:%M} - {u:%d.%m.%Y %H:%M}","n/e","{v}"',
        "",
        {},
    ),
    "ISO intervals": ("h", "# Period;GHI", "{t:%Y-%m-%dT%H:%M:%S}.0/{u:%Y-%m-%dT%H:%M:%S}.0;{v}", "", {}),
    "intervals of hours": ("h", "Date;Hours;Price", "{t:%d/%m/%Y;%H:%M}-{u:%H:%M};{c}", "", {}),
    "a dash before the hour": ("h", "when;x", "{t:%d/%m/%Y - %H:%M};{c}", "", {}),
    "packed with a colon": ("h", "Latitude:\t45.0\n\ntime,P", "{t:%Y%m%d:%H%M},{v}", "\nP: power (W)", {}),
    "place above the table": (
        "h",
        "latitude,longitude,elevation,utc_offset_seconds,timezone\n-9.38,-40.5,372.0,0,GMT\n"
        "\ntime,wind (km/h)",
        "{t:%Y-%m-%dT%H:%M},{v}",
        "",
        {},
    ),
    "wide metadata above parts": (
        "30min",
        "Source,Location ID,City,Latitude,Longitude,Time Zone,Elevation\nDB,1450,-,40.53,-108.54,-7,2168\n"
        "Year,Month,Day,Hour,Minute,GHI,",
        "{t.year},{t.month},{t.day},{t.hour},{t.minute},{v},",
        "",
        {},
    ),
    "logger": (
        "10min",
        '"TOA5","mast","CR1000","7000","Std.22","CPU:m.CR1","123","Ten"\n"TIMESTAMP","RECORD","WS_Avg"\n'
        '"TS","RN","m/s"\n"","","Avg"',
        '"{t}",{n},{v}',
        "",
        {},
    ),
    "logger with a day of the year": ("10min", "Year,DOY,Time,WS", "{t:%Y,%j},{clock},{v}", "", {}),
    "quotes of a share": (
        "B",
        "Price,Close,Volume\nTicker,AA,AA\nDate,,",
        "{t:%Y-%m-%d},{v},1{n}00",
        "",
        {"column": "Close"},
    ),
    "reference month, day and hour": (
        "h",
        "MES_REFERENCIA;SUBMERCADO;DIA;HORA;PLD_HORA",
        "{t:%Y%m};SUL;{t.day};{t.hour};{v}",
        "",
        {},
    ),
    "a counter named time": ("MS", "Mes/ano,ICV,Tempo", "{t:%b-%y},{v},{n}", "", {}),
    "constant place, then date": ("D", "", "53131 {t:%Y%m%d} 2.4 -111.17 {v}", "", {}),
    "hydrometric archive": (
        "D",
        "# Title: STATION FILE\n# missing values are -999.000\n# DATA\nYYYY-MM-DD;hh:mm; Value",
        "{t:%Y-%m-%d};--:--;{v:10.2f}",
        "",
        {},
    ),
}


@pytest.mark.parametrize(("step", "above", "row", "below", "choice"), DOWN.values(), ids=DOWN)
def test_time_runs_down(read, check, step, above, row, below, choice):
    times = pd.date_range("2001-01-01", periods=COUNT + 1, freq=step)
    rows = [
        row.format(
            t=time,
            u=times[n + 1],
            n=n,
            v=n + 1.5,
            c=f"{n + 1},5",
            year=time.year + (time.month - 0.5) / 12,
            mes=MESES.split()[time.month - 1],
            season=SEASONS.split()[time.month - 1],
            before=time - pd.Timedelta(hours=1),
            hour=time.hour or 24,
            clock=100 * time.hour + time.minute,
            remark="  Provisional" * (n > 36),
            thirteenth=f"\nCOAL,{time.year}13,500,1,Tons" * (time.month == 12),
        )
        for n, time in enumerate(times[:-1])
    ]
    check(read("\n".join([above, *rows, below]), **choice), "2001", step, [n + 1.5 for n in range(COUNT)])


def years(row, separator, gap):
    """Four years of twelve values, the last of them unfinished."""
    cells = [f"{n + 1.5 if n < COUNT else gap}" for n in range(48)]
    return "".join(row.format(2001 + n, separator.join(cells[12 * n : 12 * n + 12])) + "\n" for n in range(4))


ACROSS = {
    "annual and seasonal means after the months": (
        f"Global Means\nYear,{MONTHS.replace(' ', ',')},J-D,D-N,DJF,MAM,JJA,SON\n"
        + years("{},{},.5,***,.1,.2,.3,.4", ",", "***"),
        {},
    ),
    "the header again at the foot": (
        f"   INDEX in 0.01 degrees, base period: 1951-1980\n\nYear {MONTHS} J-D Year\n"
        + years("{0} {1} 7 {0}", " ", "****")
        + f"Year {MONTHS} J-D Year\n\nDivide by 100.\nExample -- Table Value : 40\n",
        {},
    ),
    "codes that touch": (
        f"(STAND A - STAND B)  PRESSURE\nYEAR {MONTHS}\n" + years("{} {}", " ", "-999.9").replace(" -", "-"),
        {},
    ),
    "running seasons": (f"Year {SEASONS}\n" + years("{} {}", " ", ""), {}),
    "one block a parameter": (
        f"-BEGIN HEADER-\nT2M  Temperature at 2 Meters\n-END HEADER-\n"
        f"PARAMETER,YEAR,{MONTHS.replace(' ', ',')},ANN\n"
        + years("T2M,{},{},-999", ",", "7.0")
        + years("WS,{},{},-999", ",", "-999.0"),
        {"column": "WS"},
    ),
    "keys joined in one cell": (
        "freq,geo\\TIME_PERIOD\t"
        + "\t".join(f"{time:%Y-%m} " for time in pd.date_range("2001", periods=COUNT, freq="MS"))
        + "\nM,ES"
        + "\t: " * COUNT
        + "\nM,PT\t"
        + "\t".join(f"{n + 1.5} {'p' * (n > 30)}" for n in range(COUNT)),
        {"column": "M,PT"},
    ),
}


@pytest.mark.parametrize(("text", "choice"), ACROSS.values(), ids=ACROSS)
def test_time_runs_across(read, check, text, choice):
    check(read(text, **choice), "2001", "MS", [n + 1.5 for n in range(COUNT)])
