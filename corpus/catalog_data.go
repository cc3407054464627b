package corpus

const github = "https://raw.githubusercontent.com/"

// numbers is binary data of many kinds. Each file is from a repository of its own, under that one's licence.
func numbers() Corpus {
	const credit = "Sound, images, measurements and weights. bass24.wav: Karoryfer Samples (CC0). " +
		"elevation.hgt: tkrajina/srtm.py. lidar.las: PDAL (BSD). mesh.ply: Michael Dawson-Haggerty, trimesh (MIT). " +
		"mri.dcm: pydicom (MIT). music.wav: 'Galway' by Kevin MacLeod, incompetech.com (CC BY 3.0), " +
		"excerpt by Espressif. photo.ppm: the JPEG XL project authors (CC BY 4.0). speech.wav: Bart Massey (CC0). " +
		"tracks.shp and tracks.shx: matplotlib/basemap. weights.safetensors: Silero Team (MIT)"
	return Corpus{"numbers", credit, []File{
		{
			Name: "bass24.wav", Size: 729750, SHA256: "cf2fc440a253ce87d27f6cacf2ed109c6ba31aecafc9ef92a3e225ac445b71c8",
			URL: github + "sfzinstruments/karoryfer.meatbass/ac9e859564bda286ab5ec672d00ff1aa2fef2895/Samples/arco/a0_vl1_down.wav",
		},
		{
			Name: "elevation.hgt", Size: 2884802, SHA256: "893b68e241df5f8a8a89fe067c629b78591313f571c77ab610f65efe85b458fa",
			URL: github + "tkrajina/srtm.py/aac72b36d105198622e33047b09786543c9aa4fa/test_files/N44W072.hgt",
		},
		{
			Name: "lidar.las", Size: 3742038, SHA256: "3d351885f3aa03d5ac92358037ba0b850ea4f56f644ffcc56d57cd5d830aaf75",
			URL: github + "PDAL/PDAL/ccf0ab7046072f68cab78734e90d0d3149f3af10/test/data/las/autzen_trim.las",
		},
		{
			Name: "mesh.ply", Size: 1079764, SHA256: "d10f336ff4c4ca7f2c262b1fd880a2ac2bbe1ea60c072951f3f5003986481e5a",
			URL: github + "mikedh/trimesh/a513c0e2cfa6dfbd3121a6dfd8ceb002b9ef55d8/models/cycloidal.ply",
		},
		{
			Name: "mri.dcm", Size: 2098988, SHA256: "c14c7f0c6e25bd4dfbb822fe264e540fc7142bf1c9d15d4c652ec8f5f97fa9e8",
			URL: github + "pydicom/pydicom-data/b0d40d1e0a42c5696936043bbd8059984259cd33/data_store/data/MR2_UNCR.dcm",
		},
		{
			Name: "music.wav", Size: 2792942, SHA256: "55fd00c15f44d50e6550b8b4175e4f1b6b7d68edda5a4e79e4843f4626532066",
			URL: github + "perob/MOLE/11a291d807800d4b9179e579733900b38b4e26c1/media/samples/sample.wav",
		},
		{
			Name: "photo.ppm", Size: 813975, SHA256: "15480a7ba7056491f74243b979c99d914ed5bf12f242c66f354fef0d0c77538b",
			URL: github + "libjxl/testdata/73695d303670c90e4d506ea89d9901b081385089/jxl/flower/flower_small.rgb.depth8.ppm",
		},
		{
			Name: "speech.wav", Size: 475180, SHA256: "2c4b4d9d5f90715fdbf599869a465d521638f40ca978b186df96f1543a4d67dc",
			URL: github + "pdx-cs-sound/wavs/1029944e52e46a804a648b841a1102f8d50fcd7c/voice.wav",
		},
		{
			Name: "tracks.shp", Size: 3318228, SHA256: "e0df415fbbd2356087a1e4ef30f254f01c3bf9995dac3e8060a9a895ad9619f0",
			URL: github + "matplotlib/basemap/9e22bf4460525d6b4950d5baaa17e151b851528f/doc/examples/huralll020.shp",
		},
		{
			Name: "tracks.shx", Size: 301748, SHA256: "fb43a0ae103352290eb7a8f7f6c34277bdc57a849da5732082aeaf81fb9f381c",
			URL: github + "matplotlib/basemap/9e22bf4460525d6b4950d5baaa17e151b851528f/doc/examples/huralll020.shx",
		},
		{
			Name: "weights.safetensors", Size: 1239748, SHA256: "c59271c284ae9c8335d795d60e0bfdb71aaaceec578d9bd9ffc1b8153c319ea1",
			URL: github + "snakers4/silero-vad/806dcba3f0b5d95282d0889a074954a2f8c6397b/src/silero_vad/data/silero_vad_16k.safetensors",
		},
	}}
}

// tables is text in rows and columns, gathered as numbers is.
func tables() Corpus {
	const credit = "CSV, TSV, SQL and JSON lines. categorical.csv: APiCS Online, edited by Michaelis, Maurer, " +
		"Haspelmath and Huber (CC BY 4.0). dump.sql: Kelvin S. do Prado, from IBGE data (MIT). " +
		"polls.tsv: FiveThirtyEight (CC BY 4.0). problems.jsonl: GSM8K, by OpenAI (MIT). solar.csv: pvlib (BSD). " +
		"stations.csv: OurAirports (public domain)"
	return Corpus{"tables", credit, []File{
		{
			Name: "categorical.csv", Size: 3796622, SHA256: "a4fe329dd40cd33286d51a5de544cda99a66b71d8cda41028a231a47b9bf0821",
			URL: github + "cldf-datasets/apics/0ee22eaa135186d8cc4936ed6bbbbeb0640f0c93/cldf/values.csv",
		},
		{
			Name: "dump.sql", Size: 463000, SHA256: "e63e2f02a8d7d8d81e6b6185f66f505dbb610e21d63590268d268328b0c4fa7d",
			URL: github + "kelvins/municipios-brasileiros/503e2f70bbf1b4b7ec0b1f68b09086ccc38fe861/sql/municipios.sql",
		},
		{
			Name: "polls.tsv", Size: 1096593, SHA256: "54a72ed32a479580f503caf013b181d7a36944f660a08ca4edfd1e85f41e724d",
			URL: github + "fivethirtyeight/data/fcf572c4fba05a42f1f34f415bd5e6dc389efd68/pollster-ratings/2014/raw-polls.tsv",
		},
		{
			Name: "problems.jsonl", Size: 749738, SHA256: "3730d312f6e3440559ace48831e51066acaca737f6eabec99bccb9e4b3c39d14",
			URL: github + "openai/grade-school-math/3101c7d5072418e28b9008a6636bde82a006892c/grade_school_math/data/test.jsonl",
		},
		{
			Name: "solar.csv", Size: 1716576, SHA256: "1e96f84638ce98e6b29002bc45a27aa69bb29b0ed0368d3b52b7b1f81610c6c9",
			URL: github + "pvlib/pvlib-python/6382338a7598a5b9d94473f47fcbc787b0ac6408/pvlib/data/723170TYA.CSV",
		},
		{
			Name: "stations.csv", Size: 1524946, SHA256: "57fb332b75be1173c45fd97447611eb3fba07b2c508c2f330961b9a8976e24cb",
			URL: github + "davidmegginson/ourairports-data/1fb3eea05228ec98d700f4bcfa68e8fc364ca0e5/navaids.csv",
		},
	}}
}

// marked is text whose values are told apart by the words before them, gathered as numbers is.
func marked() Corpus {
	const credit = "JSON, XML and records of several lines. 2xhe.pdb: Protein Data Bank entry 2XHE, " +
		"by way of Biopython (BSD). chinook.json: Luis Rocha, Chinook (MIT). counties.geojson: Plotly datasets (MIT). " +
		"jvm-gc.log and nginx.ndjson: Elastic (Apache 2.0). track.gpx: the GPSBabel project (GPL 2.0)"
	return Corpus{"marked", credit, []File{
		{
			Name: "2xhe.pdb", Size: 1081107, SHA256: "72553fcff53623fa1a545752383748af1dbebd42468170fd4a275df737ac23a6",
			URL: github + "biopython/biopython/8b4d499f0e42567439e18a44986f342cc46e4faa/Tests/PDB/2XHE.pdb",
		},
		{
			Name: "chinook.json", Size: 1897482, SHA256: "2998161de437518e3447e779c7ce7418f081895e388081bff315f3c258752d8c",
			URL: github + "lerocha/chinook-database/7f67772503d71ba90f19283c38e93923addb43fa/ChinookDatabase/DataSources/ChinookData.json",
		},
		{
			Name: "counties.geojson", Size: 3216816, SHA256: "e540149b7525e71ee6b6cab6dea2a95205f11e0c3e7374d27a7c9c47ea96e8c0",
			URL: github + "plotly/datasets/0c447c47b757ad74edecab31f0d72f849d2e67c2/geojson-counties-fips.json",
		},
		{
			Name: "jvm-gc.log", Size: 772173, SHA256: "990658630e11d314641190dc4f69682b5f38d315e2782df81661f8a159572acc",
			URL: github + "elastic/examples/6d86454ebb7a850bcd7e80abe86fe683370018a6/Miscellaneous/kafka_monitoring/filebeat_monitoring/logs/kafka0/logs/kafkaServer-gc.log",
		},
		{
			Name: "nginx.ndjson", Size: 2784760, SHA256: "1f36881947143c5b4d3dab064efaca90271b771c685ea146e42a4f57cfe3b98e",
			URL: github + "elastic/examples/6d86454ebb7a850bcd7e80abe86fe683370018a6/Common%20Data%20Formats/nginx_json_plus_logs/nginxplus_json_logs",
		},
		{
			Name: "track.gpx", Size: 2810750, SHA256: "31f4c2f80affaf7e14d6bc37d801efecc57532094a889d1145473c4f6ec5b57a",
			URL: github + "GPSBabel/gpsbabel/62c7ca93ba8acfcedfedcef79ad99aad4fa003f0/reference/track/mtk_logger_m241_multiple_tracks.gpx",
		},
	}}
}

// missed is files whose layout is hard to find.
func missed() Corpus {
	const credit = "Layouts that are hard to find. chinook.sqlite: Luis Rocha, Chinook (MIT). landsat.tif: Rasterio (BSD). " +
		"part-binary.stl: Prusa Research (GPL 2.0). rates-utf16.csv: Microsoft, AdventureWorks (MIT)"
	return Corpus{"missed", credit, []File{
		{
			Name: "chinook.sqlite", Size: 1007616, SHA256: "7651ba378ac2fcd0dfc3c66fb101f7a7eed3ba39a612ec642b96e20702061f15",
			URL: github + "lerocha/chinook-database/7f67772503d71ba90f19283c38e93923addb43fa/ChinookDatabase/DataSources/Chinook_Sqlite.sqlite",
		},
		{
			Name: "landsat.tif", Size: 1745956, SHA256: "d7cbe932c7ed74a627706a9e9df99f706df3e5abc7d45a49e9d00677a6b09eb4",
			URL: github + "rasterio/rasterio/9709d1fce53b8c11ace1741ef25cfe427b197fb8/tests/data/RGB.byte.tif",
		},
		{
			Name: "part-binary.stl", Size: 1214484, SHA256: "816c867a9ab6a145b45d3d6354cb0002d8790bd33ccf9aea545bf74809f9fbb0",
			URL: github + "prusa3d/Original-Prusa-i3/529e5ad6892ce3b25015b7cca7f0481b8335a76c/Printed-Parts/STL/adapter-printer.stl",
		},
		{
			Name: "rates-utf16.csv", Size: 1976216, SHA256: "df476013c96dbd501685c24aa34f75596937607e32719ab899e1217928b9d580",
			URL: github + "microsoft/sql-server-samples/2f85f3724ee45776a5183ed34d064488a6e1dc53/samples/databases/adventure-works/data-warehouse-install-script/FactCurrencyRate.csv",
		},
	}}
}
