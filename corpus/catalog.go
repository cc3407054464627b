package corpus

import "strings"

// Each source is pinned to a commit, so that the checksums stay true.
const (
	canterburySource = "https://raw.githubusercontent.com/pfalcon/canterbury-corpus/c380ef9dc1dc62691757fdfeebdc2f85710e1e46/"
	silesiaSource    = "https://raw.githubusercontent.com/MiloszKrajewski/SilesiaCorpus/3f3fa2cdbbb3795c903b74e774acb309e1360337/"
	loghubSource     = "https://raw.githubusercontent.com/logpai/loghub/dd61d0952749ee7963bde24220d1be5ede023033/"
	jsonSource       = "https://raw.githubusercontent.com/simdjson/simdjson-data/4197c425e857f0ec38e89822fdd0bd9ea21f4daf/"
)

// Loghub's licence asks every user to give its address and cite its paper.
const loghubCredit = "Loghub, github.com/logpai/loghub, free for research or academic work (Zhu, He, He, Liu, Lyu: " +
	"Loghub: A Large Collection of System Log Datasets for AI-driven Log Analytics, ISSRE 2023)"

// All returns the known corpora: calgary, canterbury, large, artificial,
// silesia, logs, json, numbers, tables, marked and missed.
func All() []Corpus {
	return []Corpus{
		{"calgary", "Calgary corpus (Bell, Cleary, Witten), the 18-file edition", hosted(canterburyURL("calgary"), []File{
			{Name: "bib", Size: 111261, SHA256: "0f1a13936e358191533aca4a32ff42906d1b7f641f3afb0a90458b2410419fcf"},
			{Name: "book1", Size: 768771, SHA256: "9ffa47cd93bccd732f20e0c304203cfbc1b8a91bedac536e2d8f6051003d9951"},
			{Name: "book2", Size: 610856, SHA256: "c8538730cf2ce6a243acf3eb299c43d619b5c695d892f4884df796c13081fdf8"},
			{Name: "geo", Size: 102400, SHA256: "913ff6f45610599020c02f543a0d5a1f46cf772412e25a568b683d23db8c447d"},
			{Name: "news", Size: 377109, SHA256: "7f0482f9774681429eb7021050c17966f6acf19450e170de6611e1ed953d42e8"},
			{Name: "obj1", Size: 21504, SHA256: "8c06109caffd7e794516e4ed10095b0238ea8df63ed66840907cd4dd23e2cf72"},
			{Name: "obj2", Size: 246814, SHA256: "8b3e7f028bfefaebdd48a791060a1ab11d1ffd9bf27e0d63b15e58dda0deb984"},
			{Name: "paper1", Size: 53161, SHA256: "8d9c42d9fa58b5bce1a8b5fae3cc27c9eb7cc7a032bc12a633d44e816497e143"},
			{Name: "paper2", Size: 82199, SHA256: "dc4b9cf68094c632a920f4e76d0a0a8b9617b624c36928ca46a5d29798c5bbbe"},
			{Name: "paper3", Size: 46526, SHA256: "c3e1ba94849992147cf68531311cf6512c9032b88f548d3e2d62cb659aef19d8"},
			{Name: "paper4", Size: 13286, SHA256: "aeecc3ff5b2e497e35fbd2d2190627fff4818dabf7aee9734ac090c21b04739b"},
			{Name: "paper5", Size: 11954, SHA256: "7a4b1ee6aa419ca362a9bbae383287fe8fee4324c9d6aefa7e94b6d845452ee8"},
			{Name: "paper6", Size: 38105, SHA256: "8f38dd101a4e0c0e4acefec93d5da8198db593557e9e0019140e2dff24b1b080"},
			{Name: "pic", Size: 513216, SHA256: "0ec3a75089bb52342813496b17e51377bc9eba3cb519a444d67025354841d650"},
			{Name: "progc", Size: 39611, SHA256: "151377a9d6aa9b7e872000269707a15e2b038c826340628e6f4d8b4db9ec3c19"},
			{Name: "progl", Size: 71646, SHA256: "9388db0cfb71ffbe5687d381819a5ff69cdd992d6931e0cf81a310a1caed0ba0"},
			{Name: "progp", Size: 49379, SHA256: "d0cd70ab5f7381a8584b25fa73b3608571a17ee1042cc5c546f63b904614d1bc"},
			{Name: "trans", Size: 93695, SHA256: "117a00c6af3e1c57f20013a8f1b468158f70634f685a348bedb7e4069cdd576a"},
		})},
		{"canterbury", "Canterbury corpus, University of Canterbury", hosted(canterburyURL("canterbury"), []File{
			{Name: "alice29.txt", Size: 152089, SHA256: "7467306ee0feed4971260f3c87421154a05be571d944e9cb021a5713700c38f0"},
			{Name: "asyoulik.txt", Size: 125179, SHA256: "eaa3526fe53859f34ecdf255712f9ecf0b2c903451d4755b2edaa2e2599cb0fc"},
			{Name: "cp.html", Size: 24603, SHA256: "e0cd21cef5b6c4069461e949be100080c3ce887de6f1dd8626c480528efaaf61"},
			{Name: "fields.c", Size: 11150, SHA256: "85d73e354cc50cec76cb5a50537cf8dc035f8cbb8480f9e1cbe2f7d6c23393c7"},
			{Name: "grammar.lsp", Size: 3721, SHA256: "1b0805dfc0ae706b35aac2bb4e15f02485efd24dda5dbd29de7b2f84d1a88c15"},
			{Name: "kennedy.xls", Size: 1029744, SHA256: "9af47239ca29dfe20e633f80bbbb9a4cc9783d0803d7b2b5626f42e4c3790420"},
			{Name: "lcet10.txt", Size: 426754, SHA256: "5314ba1dbb03f471df88bec6cd120a938ef60d0fd3511c5c1dce61bf7463245f"},
			{Name: "plrabn12.txt", Size: 481861, SHA256: "07e2e0b461af78c7c647cb53dab39de560198e16f799b4516eccf0fbd69f764c"},
			{Name: "ptt5", Size: 513216, SHA256: "0ec3a75089bb52342813496b17e51377bc9eba3cb519a444d67025354841d650"},
			{Name: "sum", Size: 38240, SHA256: "ee5733cd76ecc2f9d8ff156adc3c02a7a851051dcf43a2d56ff4ee4ff606bdb3"},
			{Name: "xargs.1", Size: 4227, SHA256: "c58aeb5d2d1e12751d47e7412b45784405fc30a5671b03d480fa05776e183619"},
		})},
		{"large", "Large corpus, University of Canterbury", hosted(canterburyURL("large"), []File{
			{Name: "bible.txt", Size: 4047392, SHA256: "4e0a7e8dff7d9c82dbded57305c0ca3cdd3c4ca014db27121782fe9710f4723f"},
			{Name: "world192.txt", Size: 2473400, SHA256: "1aebdc97d29904b25791da9aa32be90b69d7da6dc0ac9b95512ed27ed40d2112"},
			{Name: "E.coli", Size: 4638690, SHA256: "9125dfd87315961ef4286f3856098069e050cc3a2abe65735fe43e69d1996f40"},
		})},
		{"artificial", "Artificial corpus, University of Canterbury", hosted(canterburyURL("artificial"), []File{
			{Name: "a.txt", Size: 1, SHA256: "ca978112ca1bbdcafac231b39a23dc4da786eff8147c4e72b9807785afee48bb"},
			{Name: "aaa.txt", Size: 100000, SHA256: "6d1cf22d7cc09b085dfc25ee1a1f3ae0265804c607bc2074ad253bcc82fd81ee"},
			{Name: "alphabet.txt", Size: 100000, SHA256: "bc634ceb27746878af610424e3afd5024f31e06f1f3479deda6cb33a21258bf7"},
			{Name: "random.txt", Size: 100000, SHA256: "f939ba0ca704df5e4665fca1d934411c856cf4409898c276ed26a3e591729201"},
		})},
		{"silesia", "Silesia corpus (Sebastian Deorowicz)", hosted(silesiaURL, []File{
			{Name: "dickens", Size: 10192446, SHA256: "b24c37886142e11d0ee687db6ab06f936207aa7f2ea1fd1d9a36763c7a507e6a"},
			{Name: "mozilla", Size: 51220480, SHA256: "657fc3764b0c75ac9de9623125705831ebbfbe08fed248df73bc2dc66e2a963b"},
			{Name: "mr", Size: 9970564, SHA256: "68637ed52e3e4860174ed2dc0840ac77d5f1a60abbcb13770d5754e3774d53e6"},
			{Name: "nci", Size: 33553445, SHA256: "fc63a31770947b8c2062d3b19ca94c00485a232bb91b502021948fee983e1635"},
			{Name: "ooffice", Size: 6152192, SHA256: "e7ee013880d34dd5208283d0d3d91b07f442e067454276095ded14f322a656eb"},
			{Name: "osdb", Size: 10085684, SHA256: "60f027179302ca3ad87c58ac90b6be72ec23588aaa7a3b7fe8ecc0f11def3fa3"},
			{Name: "reymont", Size: 6627202, SHA256: "0eac0114a3dfe6e2ee1f345a0f79d653cb26c3bc9f0ed79238af4933422b7578"},
			{Name: "samba", Size: 21606400, SHA256: "93ba07bc44d8267789c1d911992f40b089ffa2140b4a160fac11ccae9a40e7b2"},
			{Name: "sao", Size: 7251944, SHA256: "c2d0ea2cc59d4c21b7fe43a71499342a00cbe530a1d5548770e91ecd6214adcc"},
			{Name: "webster", Size: 41458703, SHA256: "6a68f69b26daf09f9dd84f7470368553194a0b294fcfa80f1604efb11143a383"},
			{Name: "x-ray", Size: 8474240, SHA256: "7de9fce1405dc44ae5e6813ed21cd5751e761bd4265655a005d39b9685d1c9ad"},
			{Name: "xml", Size: 5345280, SHA256: "0e82e54e695c1938e4193448022543845b33020c8be6bf3bf3ead2224903e08c"},
		})},
		{"logs", loghubCredit, hosted(loghubURL, []File{
			{Name: "Android_2k.log", Size: 279076, SHA256: "47641549915e662ff590291df266a45f635eedca7c5f1b41a4fa853fe5d2f409"},
			{Name: "Apache_2k.log", Size: 171239, SHA256: "c7efa3eb686e3a96bd2f8f4457b2a7887e9cf2f3649327f1b4e87af841363ce8"},
			{Name: "BGL_2k.log", Size: 317150, SHA256: "2a819ea540909db682005c9cf948387a40729b5c2e9f19d430e29ce704825496"},
			{Name: "HDFS_2k.log", Size: 287848, SHA256: "7c967000980c086ed55fa6544ba4f05fe66d44622795e890c68caf8bbb635035"},
			{Name: "HPC_2k.log", Size: 151178, SHA256: "826e5957b461e65780a8bda5c186c2fcf90fd6c1863721ef9c1ccfa9ada86f88"},
			{Name: "Hadoop_2k.log", Size: 384948, SHA256: "9ecaeb807d50d5fb5a20982ea66f1c8d32545259a51ce7456c1ab78db0509732"},
			{Name: "HealthApp_2k.log", Size: 187456, SHA256: "95ec36322f5db1e6faaab764c568b67023d7d6733793106289dbf30516fc13ee"},
			{Name: "Linux_2k.log", Size: 216485, SHA256: "b3e20bc1afe732ab1bf3ed1de4bf9c809e4194e02f7dea911d918e5342e8e173"},
			{Name: "Mac_2k.log", Size: 319414, SHA256: "d9ea495488728d8c989dc942fca3324a3cc7b19b0a6f409a5fd568ad547fd931"},
			{Name: "OpenSSH_2k.log", Size: 225216, SHA256: "1e4912727fa88245113d41b16a0cd25ceadba7f931e1c406542885b91254264f"},
			{Name: "OpenStack_2k.log", Size: 595119, SHA256: "025a1bc64ff5b2ef4a4bda6c4ad5c5c5f18478b71cd1ad2b0676e01625629f2f"},
			{Name: "Proxifier_2k.log", Size: 236962, SHA256: "94b6a9d98d76e7ad7841ed10caa463cd4e638a229b92a220a2bf1707552adbb9"},
			{Name: "Spark_2k.log", Size: 196268, SHA256: "2e8b9a37fc5c238253e0b8e18a8bd5e489671def91767ae1192d28c8e1f95901"},
			{Name: "Thunderbird_2k.log", Size: 325192, SHA256: "903bbfa61c34d4803e4adcb0d726ff2eeb9a2e11971243269a2035fa6c3bbeb0"},
			{Name: "Windows_2k.log", Size: 285433, SHA256: "372fb809464a6d6016e599e9272d7cf1e8b644f25c90c7f76f19c936362456d0"},
			{Name: "Zookeeper_2k.log", Size: 279891, SHA256: "e40e0af5ef9eb6e4097200f260b9d1f626b3676f861a432e87977242e75543d8"},
		})},
		{"json", "Example files of the simdjson project", hosted(jsonURL, []File{
			{Name: "amazon_cellphones.ndjson", Size: 277673, SHA256: "c1518fdaaed45e590c480ed707aa1adaaba8b84b10747f956bd431c708bd590e"},
			{Name: "apache_builds.json", Size: 127275, SHA256: "f8e3422ac7d3c3550674afcb37e979e4e9bbeccffdb66933423495d55b6f5c74"},
			{Name: "canada.json", Size: 2251051, SHA256: "f83b3b354030d5dd58740c68ac4fecef64cb730a0d12a90362a7f23077f50d78"},
			{Name: "citm_catalog.json", Size: 1727204, SHA256: "a73e7a883f6ea8de113dff59702975e60119b4b58d451d518a929f31c92e2059"},
			{Name: "github_events.json", Size: 65132, SHA256: "c9eebb2cf2d46649059e9d48700919bacb3e8e0fb58452065a1a9de7778fd22e"},
			{Name: "gsoc-2018.json", Size: 3327831, SHA256: "72f1ef4898d88049da856c2ab8f4ec3e2c968ce209b2bbfd16cef842eb2e185f"},
			{Name: "instruments.json", Size: 220346, SHA256: "f3069235d4e2695d36c0c7735a435a7abb279fc4d64bbcf4ed9f888b8da1fdb9"},
			{Name: "marine_ik.json", Size: 2983466, SHA256: "61590a397542ae274ccd8a47ba9f64e7c9216a223a5e7e702dea5b2375411d62"},
			{Name: "mesh.json", Size: 723597, SHA256: "45bc8bf429340a874a7af8ea7056d60497402f80f55dba1e6ecc4ca8f1e46aff"},
			{Name: "twitter.json", Size: 631515, SHA256: "30721e496a8d73cfc50658923c34eb2c0fbe15ee6835005e43ee624d8dedf200"},
			{Name: "update-center.json", Size: 533178, SHA256: "e7b6a037bfdb5abdf122fa3445ddfacea78522a23df31c4799884c4ebf4c01fa"},
		})},
		numbers(),
		tables(),
		marked(),
		missed(),
	}
}

// hosted gives each file its URL.
func hosted(url func(name string) string, files []File) []File {
	for i := range files {
		files[i].URL = url(files[i].Name)
	}
	return files
}

func canterburyURL(corpus string) func(name string) string {
	return func(name string) string { return canterburySource + corpus + "/" + name }
}

func silesiaURL(name string) string { return silesiaSource + name + zipSuffix }

func jsonURL(name string) string { return jsonSource + "jsonexamples/" + name }

func loghubURL(name string) string {
	return loghubSource + strings.TrimSuffix(name, "_2k.log") + "/" + name
}
