package corpus

// Each source is pinned to a commit, so that the checksums stay true.
const (
	canterburySource = "https://raw.githubusercontent.com/pfalcon/canterbury-corpus/c380ef9dc1dc62691757fdfeebdc2f85710e1e46/"
	silesiaSource    = "https://raw.githubusercontent.com/MiloszKrajewski/SilesiaCorpus/3f3fa2cdbbb3795c903b74e774acb309e1360337/"
)

// All returns the known corpora: calgary, canterbury, large, artificial and silesia.
func All() []Corpus {
	return []Corpus{
		{"calgary", "Calgary corpus (Bell, Cleary, Witten), the 18-file edition", hosted(canterburySource+"calgary/", "", []File{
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
		{"canterbury", "Canterbury corpus, University of Canterbury", hosted(canterburySource+"canterbury/", "", []File{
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
		{"large", "Large corpus, University of Canterbury", hosted(canterburySource+"large/", "", []File{
			{Name: "bible.txt", Size: 4047392, SHA256: "4e0a7e8dff7d9c82dbded57305c0ca3cdd3c4ca014db27121782fe9710f4723f"},
			{Name: "world192.txt", Size: 2473400, SHA256: "1aebdc97d29904b25791da9aa32be90b69d7da6dc0ac9b95512ed27ed40d2112"},
			{Name: "E.coli", Size: 4638690},
		})},
		{"artificial", "Artificial corpus, University of Canterbury", hosted(canterburySource+"artificial/", "", []File{
			{Name: "a.txt", Size: 1, SHA256: "ca978112ca1bbdcafac231b39a23dc4da786eff8147c4e72b9807785afee48bb"},
			{Name: "aaa.txt", Size: 100000, SHA256: "6d1cf22d7cc09b085dfc25ee1a1f3ae0265804c607bc2074ad253bcc82fd81ee"},
			{Name: "alphabet.txt", Size: 100000, SHA256: "bc634ceb27746878af610424e3afd5024f31e06f1f3479deda6cb33a21258bf7"},
			{Name: "random.txt", Size: 100000, SHA256: "f939ba0ca704df5e4665fca1d934411c856cf4409898c276ed26a3e591729201"},
		})},
		{"silesia", "Silesia corpus (Sebastian Deorowicz)", hosted(silesiaSource, zipSuffix, []File{
			{Name: "dickens", Size: 10192446, SHA256: "b24c37886142e11d0ee687db6ab06f936207aa7f2ea1fd1d9a36763c7a507e6a"},
			{Name: "mozilla", Size: 51220480},
			{Name: "mr", Size: 9970564, SHA256: "68637ed52e3e4860174ed2dc0840ac77d5f1a60abbcb13770d5754e3774d53e6"},
			{Name: "nci", Size: 33553445, SHA256: "fc63a31770947b8c2062d3b19ca94c00485a232bb91b502021948fee983e1635"},
			{Name: "ooffice", Size: 6152192, SHA256: "e7ee013880d34dd5208283d0d3d91b07f442e067454276095ded14f322a656eb"},
			{Name: "osdb", Size: 10085684, SHA256: "60f027179302ca3ad87c58ac90b6be72ec23588aaa7a3b7fe8ecc0f11def3fa3"},
			{Name: "reymont", Size: 6627202, SHA256: "0eac0114a3dfe6e2ee1f345a0f79d653cb26c3bc9f0ed79238af4933422b7578"},
			{Name: "samba", Size: 21606400},
			{Name: "sao", Size: 7251944},
			{Name: "webster", Size: 41458703},
			{Name: "x-ray", Size: 8474240},
			{Name: "xml", Size: 5345280, SHA256: "0e82e54e695c1938e4193448022543845b33020c8be6bf3bf3ead2224903e08c"},
		})},
	}
}

// hosted gives each file its URL.
func hosted(prefix, suffix string, files []File) []File {
	for i := range files {
		files[i].URL = prefix + files[i].Name + suffix
	}
	return files
}
